package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the argument of {@code --capture}. */
public final class Captures {
    public static final String HELP = """
            Captures the frames on the air as 802.11, in pcapng. May be repeated:
              FILE[,rotate=100MB[,keep=5]]
              -  or a named pipe    for wireshark -k -i -
              tcp:[HOST:]PORT       for wireshark -k -i TCP@127.0.0.1:PORT
              monitor:NAME[@NETNS]  a virtual monitor interface
            Add ,heard-by=STATION to capture only what that station hears.""";

    private static final Pattern FILE_WITH_KEYS = Pattern.compile("(.*?),(\\w+=[^/]*)");
    private static final Pattern SCHEME = Pattern.compile("(?i)[a-z]{2,}:.*");

    private static final Map<String, Function<Spec, Capture.Opener>> LIVE_FORMS =
            Map.of("tcp", Captures::tcp, "monitor", Captures::monitor);

    private Captures() {}

    /** Parses one argument. Its files will be opened later, with the {@link FileRights} that are current now. */
    public static Capture.Opener parse(String text) {
        Optional<String> file = fileOf(text);
        if (file.isPresent()) {
            Capture.Opener opener = file(file.get(), keysOf(text, file.get()));
            FileRights rights = FileRights.current();
            return context -> rights.during(() -> opener.open(context));
        }
        Spec spec = Spec.parseWithSubject(text);
        Function<Spec, Capture.Opener> parser = LIVE_FORMS.get(spec.name());
        if (parser == null) {
            throw new InputException(
                    "unknown kind of capture. Use FILE, -, tcp:ADDRESS or monitor:NAME; for a file of this name, ./"
                            + text + ".");
        }
        Capture.Opener opener = parser.apply(spec.allow());
        return context -> {
            if (!context.isLive()) {
                throw new InputException(
                        text + " is for live links, and this run would not wait for a reader. Name a file.");
            }
            return opener.open(context);
        };
    }

    /** A socket that readers connect to. */
    public static Capture.Opener server(SocketAddress address) {
        return context -> new CaptureServer(address);
    }

    /** The file, pipe or {@code -} that the text names, if it names one. */
    public static Optional<String> fileOf(String text) {
        Matcher withKeys = FILE_WITH_KEYS.matcher(text);
        return SCHEME.matcher(text).matches()
                ? Optional.empty()
                : Optional.of(withKeys.matches() ? withKeys.group(1) : text);
    }

    /** Whether the capture would rotate into this file. */
    public static boolean rotatesInto(String text, String file) {
        return fileOf(text)
                .flatMap(first -> rotationOf(first, keysOf(text, first)))
                .filter(rotation -> rotation.isLaterPart(Path.of(file)))
                .isPresent();
    }

    private static Capture.Opener tcp(Spec spec) {
        SocketAddress address = Addresses.inetOrUnix(spec.subject());
        if (address instanceof InetSocketAddress inet && inet.getPort() == 0) {
            throw new InputException("no reader could find port 0. Choose a port, as in tcp:19000.");
        }
        return server(address);
    }

    private static Capture.Opener monitor(Spec spec) {
        InterfaceName name = InterfaceName.parse(spec.subject());
        return context -> BufferedCapture.of("monitor:" + name, new MonitorDestination(name), context);
    }

    private static Destination stream(String name, Capture.Context context) throws IOException {
        return context.isLive() && PipeDestination.isNamedPipe(name)
                ? new PipeDestination(Path.of(name))
                : new StreamDestination(OutputFile.open(name).channel());
    }

    private static Capture.Opener file(String name, Spec keys) {
        keys.allow("rotate", "keep");
        if (OutputFile.isStream(name)) {
            if (!keys.keys().isEmpty()) {
                throw new InputException("only a plain file can rotate. Name one, or remove rotate= and keep=.");
            }
            return context -> BufferedCapture.of(name, stream(name, context), context);
        }
        Optional<Rotation> rotation = rotationOf(name, keys);
        rotation.ifPresent(Rotation::refuseEarlierParts);
        return context -> {
            if (rotation.isPresent() && !context.isLive()) {
                throw new InputException(
                        "only a live capture rotates. Leave rotate out; editcap can split the file later.");
            }
            return BufferedCapture.of(
                    name,
                    new FileDestination(rotation.orElse(Rotation.never(Path.of(name))), context.isLive()),
                    context);
        };
    }

    private static Optional<Rotation> rotationOf(String name, Spec keys) {
        return keys.keys().isEmpty()
                ? Optional.empty()
                : Optional.of(new Rotation(
                        Path.of(name),
                        keys.require("rotate", Units::bytes, "100MB"),
                        keys.get("keep", count -> Units.count(count, 1, Integer.MAX_VALUE))
                                .orElse(Long.MAX_VALUE)));
    }

    private static Spec keysOf(String text, String file) {
        return Spec.parse("file:" + text.substring(file.length()));
    }
}
