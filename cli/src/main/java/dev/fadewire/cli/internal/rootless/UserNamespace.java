package dev.fadewire.cli.internal.rootless;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.io.Sudo;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.OwnProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gives an ordinary user the right to make network namespaces. A process with threads cannot enter a user namespace, so
 * the JVM replaces itself by {@code unshare}, which starts it again inside one. It keeps its process ID and its user's
 * ID, and it stays in the host's network namespace, so its own sockets and files are where the user expects them.
 */
public final class UserNamespace {
    private static final String ENTERED = "fadewire.userns";
    private static final List<String> UNSHARE = List.of("unshare", "--user", "--map-current-user", "--keep-caps");
    private static final long NET_ADMIN_AND_SYS_ADMIN = 1L << 12 | 1L << 21;

    private UserNamespace() {}

    /** Whether this process has started again in a user namespace, and so has no rights over the host's network. */
    public static boolean isEntered() {
        return Boolean.getBoolean(ENTERED);
    }

    /** Starts this process again in a user namespace. It returns if that is needless or impossible. */
    public static void enterIfNeeded() {
        if (!Os.isSupportedLinux()
                || isEntered()
                || isPrivileged()
                || obstacle().isPresent()) {
            return;
        }
        try {
            // This charset maps each byte to itself.
            String[] own = new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), ISO_8859_1).split("\0", -1);
            List<byte[]> words = new ArrayList<>();
            UNSHARE.forEach(word -> words.add(word.getBytes(UTF_8)));
            words.add(Path.of(System.getProperty("java.home"), "bin", "java")
                    .toString()
                    .getBytes(UTF_8));
            words.add(("-D" + ENTERED + "=true").getBytes(UTF_8));
            Stream.of(own).limit(own.length - 1L).skip(1).forEach(word -> words.add(word.getBytes(ISO_8859_1)));
            OwnProcess.replaceBy(words);
        } catch (IOException e) {
            // The command then finds that it has no rights, and says so.
        }
    }

    /** Whether this process may make network namespaces and TAPs as it is. */
    public static boolean isPrivileged() {
        return Obstacle.status("CapEff")
                .filter(mask -> (Long.parseUnsignedLong(mask, 16) & NET_ADMIN_AND_SYS_ADMIN) == NET_ADMIN_AND_SYS_ADMIN)
                .isPresent();
    }

    /** Tries a user namespace out, and returns what keeps this user from making TAPs in one. */
    public static Optional<Obstacle> obstacle() {
        if (Sudo.caller().isPresent()) { // the namespace would not know the user for whom files and commands are meant
            return Optional.of(Obstacle.POWERLESS_ROOT);
        }
        return Stream.concat(refusal().stream(), Obstacle.ofTun().stream()).reduce(Obstacle::and);
    }

    /** Returns the obstacle that has kept this process out of a user namespace, if the failure comes from that. */
    public static Optional<Obstacle> obstacleBehind(OsException failure) {
        return failure.isDenied() && !isPrivileged() ? obstacle() : Optional.empty();
    }

    /** The user's group, which is the only one that the namespace knows. */
    public static String group() {
        return Obstacle.status("Gid").orElseThrow().split("\\s", -1)[0];
    }

    private static Optional<Obstacle> refusal() {
        try {
            Process trial = new ProcessBuilder(Stream.concat(UNSHARE.stream(), Stream.of("unshare", "--net", "true"))
                            .toList())
                    .redirectErrorStream(true)
                    .start();
            String complaint = new String(trial.getInputStream().readAllBytes(), UTF_8);
            return trial.onExit().join().exitValue() == 0
                    ? Optional.empty()
                    : Optional.of(
                            Obstacle.ofRefusal(complaint.lines().findFirst().orElse(""), Path.of("/proc")));
        } catch (IOException notInstalled) {
            return Optional.of(Obstacle.NO_UNSHARE);
        }
    }
}
