package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.cli.internal.running.RunDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a live link appear in Wireshark's list of interfaces. Where that fails, the link runs without. */
final class Listing implements Closeable {
    private final Resources resources = new Resources();
    private @Nullable RunDirectory directory;

    /** The user's captures, and the one that the extcap reads. */
    List<CaptureRequest> withOwnCapture(List<CaptureRequest> requested) {
        try {
            directory = RunDirectory.open();
        } catch (IOException e) {
            warn(e);
            return requested;
        }
        CaptureRequest own =
                CaptureRequest.extcap(Captures.server(UnixDomainSocketAddress.of(directory.ownAirSocket())));
        return Stream.concat(requested.stream(), Stream.of(own)).toList();
    }

    /** Lists the link, and tells the user that frames flow. */
    void announce(Emulation link, LinkPlan plan) {
        try {
            if (directory != null) {
                resources.add(directory.announce(link.describe()));
            }
        } catch (IOException e) {
            warn(e);
        }
        Terminal.say("ready " + link.describe() + " (" + plan + ")");
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private static void warn(IOException failure) {
        Terminal.warn("Wireshark will not list this link: " + Failures.reason(failure) + ".");
    }
}
