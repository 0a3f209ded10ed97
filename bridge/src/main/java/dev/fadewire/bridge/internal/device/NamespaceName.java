package dev.fadewire.bridge.internal.device;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A network namespace as users write it: {@code NAME}, {@code /PATH}, {@code pid:N}, {@code docker:NAME} or {@code podman:NAME}. Thread-safe. */
public final class NamespaceName {
    /** The namespace of this process. */
    public static final NamespaceName OWN = new NamespaceName("", "", null);

    private static final String OWN_FILE = "/proc/self/ns/net";
    private static final Pattern PID = Pattern.compile("(?i)pid:(.*)");
    private static final Pattern CONTAINER = Pattern.compile("(?i)(docker|podman):(.*)");

    private final String text;
    private final @Nullable Container container;

    /** The file that stands for it. A container's is that of its first process, and is empty until that has been looked up. */
    private volatile String file;

    private NamespaceName(String text, String file, @Nullable Container container) {
        this.text = text;
        this.file = file;
        this.container = container;
    }

    /** Only reads the text, and looks nothing up. */
    static NamespaceName parse(String text) {
        Matcher pid = PID.matcher(text);
        Matcher container = CONTAINER.matcher(text);
        if (pid.matches()) {
            return new NamespaceName(text, fileOf(Units.count(pid.group(1), 1, Integer.MAX_VALUE)), null);
        }
        if (container.matches()) {
            return new NamespaceName(
                    text, "", new Container(container.group(1).toLowerCase(Locale.ROOT), container.group(2)));
        }
        if (text.isEmpty() || text.indexOf('/') > 0) {
            throw new InputException(
                    "'" + text
                            + "' cannot name a namespace. Use one from 'ip netns list', a full path, pid:N, docker:NAME or podman:NAME.");
        }
        return new NamespaceName(text, text.startsWith("/") ? text : NetworkNamespace.FOLDER + "/" + text, null);
    }

    public boolean isContainer() {
        return container != null;
    }

    /** What tells the namespace that the name stands for now from any other; empty if there is none. It is cheap to ask. */
    public OptionalLong identity() {
        try {
            return OptionalLong.of((long) Files.getAttribute(Path.of(text.isEmpty() ? OWN_FILE : file), "unix:ino"));
        } catch (IOException gone) {
            return OptionalLong.empty();
        }
    }

    /** Asks the container's engine again, and returns whether the container runs. */
    public boolean findContainerAgain() {
        try {
            findContainer(requireNonNull(container));
            return true;
        } catch (InputException stopped) {
            return false;
        }
    }

    /** The caller must close it. */
    NetworkNamespace open() throws IOException {
        if (text.isEmpty()) {
            return NetworkNamespace.OWN;
        }
        if (container != null && file.isEmpty()) {
            findContainer(container);
        }
        Path path = Path.of(file);
        if (Files.notExists(path)) {
            throw new InputException(explainAbsence());
        }
        if (Files.exists(path)
                && !Files.getAttribute(path, "unix:dev").equals(Files.getAttribute(Path.of(OWN_FILE), "unix:dev"))) {
            throw notANamespace();
        }
        if (identity().equals(OWN.identity())) {
            return NetworkNamespace.OWN;
        }
        NetworkNamespace namespace = NetworkNamespace.open(file);
        if (!namespace.isNetwork()) {
            namespace.close();
            throw notANamespace();
        }
        return namespace;
    }

    /** The shell command that runs these words in it. */
    String command(String words) {
        if (text.isEmpty()) {
            return words;
        }
        return (file.equals(NetworkNamespace.FOLDER + "/" + text) ? "ip netns exec " + text : "nsenter --net=" + file)
                + " " + words;
    }

    @Override
    public String toString() {
        return text;
    }

    private void findContainer(Container named) {
        String found = fileOf(named.pid());
        if (new NamespaceName(text, found, null).identity().equals(OWN.identity())) {
            throw new InputException("the container " + named.name()
                    + " uses the host's own network, so this would impair the whole host. If you want that, leave @"
                    + text + " out.");
        }
        file = found;
    }

    private String explainAbsence() {
        if (container != null || PID.matcher(text).matches()) {
            return "there is no process " + Path.of(file).getName(1) + " for " + text
                    + " on this machine. Check that it still runs.";
        }
        if (text.startsWith("/")) {
            return "there is no file " + text + ". Check the path of the namespace.";
        }
        boolean isFromIpLink = text.matches("if\\d+") || Files.exists(Path.of("/sys/class/net", text));
        return "there is no network namespace '" + text + "'. "
                + (isFromIpLink
                        ? "What 'ip link' shows behind an @ is no part of the name, so leave it out."
                        : "Make it with: ip netns add " + text);
    }

    private InputException notANamespace() {
        return new InputException(
                file + " is not a network namespace. Name a file such as /proc/1234/ns/net, or one in /run/netns.");
    }

    private static String fileOf(long pid) {
        return "/proc/" + pid + "/ns/net";
    }
}
