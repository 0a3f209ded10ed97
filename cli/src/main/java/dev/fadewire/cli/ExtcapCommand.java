package dev.fadewire.cli;

import dev.fadewire.bridge.internal.io.Sudo;
import dev.fadewire.cli.internal.report.Printable;
import dev.fadewire.cli.internal.running.RunDirectory;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.nativestubs.internal.PipeWatch;
import dev.fadewire.serializers.LinkType;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Installs the extcap script. Wireshark then runs this same command through it, with the hidden options. */
@Command(name = "extcap", description = "Makes running emulators appear in Wireshark's list of interfaces.")
final class ExtcapCommand implements Callable<Integer> {
    private static final String PREFIX = "fadewire-";

    private static final String NO_FILTER = "Fadewire takes no capture filter. Use a display filter.";

    @Parameters(
            arity = "0..1",
            paramLabel = "install|uninstall",
            description =
                    "Adds or removes the script in Wireshark's extcap folder. Run it as the user who runs Wireshark.")
    private String action = "";

    @Option(names = "--dir", paramLabel = "DIR", description = "Wireshark's extcap folder, if not the personal one.")
    private @Nullable Path folder;

    @Option(names = "--extcap-interfaces", hidden = true)
    private boolean listsInterfaces;

    @Option(names = "--extcap-dlts", hidden = true)
    private boolean listsLinkTypes;

    @Option(names = "--extcap-interface", hidden = true)
    private String interfaceName = "";

    @Option(names = "--extcap-capture-filter", hidden = true)
    private String filter = "";

    @Option(names = "--fifo", hidden = true)
    private @Nullable Path pipe;

    /** Collects options that need no answer, such as --extcap-config, and any that later versions of Wireshark add. */
    @CommandLine.Unmatched
    private List<String> otherOptions = new ArrayList<>();

    @Override
    public Integer call() throws IOException {
        if (listsInterfaces) {
            listInterfaces();
        } else if (interfaceName.isEmpty()) {
            installOrUninstall();
        } else if (listsLinkTypes) {
            System.out.println(
                    "dlt {number=" + LinkType.RADIOTAP + "}{name=IEEE802_11_RADIO}{display=802.11 with radiotap}");
        } else if (pipe != null) {
            capture(pipe);
        } else if (!filter.isBlank()) {
            System.out.println(NO_FILTER); // which Wireshark shows while the filter is typed
        }
        return 0;
    }

    private void installOrUninstall() throws IOException {
        if (action.isEmpty() || !otherOptions.isEmpty()) {
            throw new InputException("extcap takes install or uninstall, and --dir. Run: fadewire extcap install");
        }
        if (folder == null && Sudo.caller().isPresent()) {
            throw new InputException("the extcap belongs to the user who runs Wireshark. Run this without sudo.");
        }
        boolean installs = Choices.pick("action", action, Map.of("install", true, "uninstall", false));
        for (Path each : folder != null ? List.of(folder) : ExtcapScript.personalFolders()) {
            System.out.println(Printable.of(installs ? ExtcapScript.install(each) : ExtcapScript.uninstall(each)));
        }
    }

    private static void listInterfaces() throws IOException {
        System.out.println("extcap {version=" + Main.version() + "}");
        for (RunDirectory.Emulator emulator : RunDirectory.open().list()) {
            String display = Printable.of(emulator.name()).replace('{', '(').replace('}', ')');
            System.out.println("interface {value=" + PREFIX + emulator.pid() + "}{display=Fadewire " + display + "}");
        }
    }

    /** Copies the capture to Wireshark until the emulator ends or Wireshark closes the pipe. */
    private void capture(Path toWireshark) throws IOException {
        // The pipe comes first: Wireshark waits for it to be opened, even if only to learn of an error.
        // After one it stays open until exit, since Wireshark stops listening for the message once it is closed.
        FileChannel out = FileChannel.open(toWireshark, StandardOpenOption.WRITE, StandardOpenOption.CREATE);
        SocketChannel captureSocket =
                SocketChannel.open(UnixDomainSocketAddress.of(emulator().captureSocket()));
        try (out;
                captureSocket) {
            StopSignal.listen().thenRun(() -> hangUp(captureSocket)).getNow(null);
            PipeWatch.onReaderGone(toWireshark, () -> hangUp(captureSocket));
            try {
                Channels.newInputStream(captureSocket).transferTo(Channels.newOutputStream(out));
            } catch (IOException oneSideLeft) {
                // That is how a capture ends.
            }
        }
    }

    private RunDirectory.Emulator emulator() throws IOException {
        if (!filter.isBlank()) {
            throw new InputException(NO_FILTER);
        }
        return RunDirectory.open().list().stream()
                .filter(emulator -> interfaceName.equals(PREFIX + emulator.pid()))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(interfaceName + " is not running. Refresh Wireshark's interfaces."));
    }

    private static void hangUp(SocketChannel captureSocket) {
        try {
            captureSocket.shutdownInput();
        } catch (IOException closedAlready) {
            // Then the copy has ended.
        }
    }
}
