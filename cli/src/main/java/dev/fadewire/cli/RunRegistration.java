package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.cli.internal.control.ControlServer;
import dev.fadewire.cli.internal.running.RunDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a live run known to Wireshark and to {@code fadewire ctl}. If that fails, it warns and the run continues. */
final class RunRegistration implements Closeable {
    private final Resources resources = new Resources();
    private @Nullable RunDirectory directory;

    RunRegistration() {
        try {
            directory = RunDirectory.open();
        } catch (IOException e) {
            giveUp(e);
        }
    }

    /** The user's captures, and the one that the extcap reads. */
    List<CaptureRequest> withOwnCapture(List<CaptureRequest> requested) {
        Stream<CaptureRequest> own = Stream.ofNullable(directory)
                .map(found -> CaptureRequest.extcap(
                        Captures.server(UnixDomainSocketAddress.of(found.own().captureSocket()))));
        return Stream.concat(requested.stream(), own).toList();
    }

    void serve(ControlServer server) throws IOException {
        if (directory != null) {
            server.listenOn(directory.own().controlSocket());
        }
    }

    void announce(String name) {
        try {
            if (directory != null) {
                resources.add(directory.announce(name));
            }
        } catch (IOException e) {
            giveUp(e);
        }
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private static void giveUp(IOException failure) {
        Terminal.warn("Wireshark and ctl will not find this run: " + Failures.reason(failure) + ".");
    }
}
