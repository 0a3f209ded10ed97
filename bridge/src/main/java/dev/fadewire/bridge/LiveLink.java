package dev.fadewire.bridge;

import dev.fadewire.emulator.LinkOptions;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Map;
import java.util.function.Consumer;

/** A link in real time between two endpoints, as {@code fadewire link} runs it, on a thread of its own. Thread-safe. */
public final class LiveLink implements AutoCloseable {

    private final LiveNetwork network;

    private LiveLink(LiveNetwork network) {
        this.network = network;
    }

    /**
     * Opens a link with the same options for both directions. Frames flow when this returns. Endpoints are written as on the command
     * line, such as {@code udp:0,peer=9000}. Warnings go to the {@link System.Logger} of this class.
     */
    public static LiveLink open(String a, String b, LinkOptions options) throws IOException {
        return open(a, b, options, options);
    }

    /** Like {@link #open(String, String, LinkOptions)}, with options as they are written on the command line. */
    public static LiveLink open(String a, String b, Map<String, String> options) throws IOException {
        return open(a, b, options, options);
    }

    /** Opens a link with options for the frames from A, and for those from B. */
    public static LiveLink open(String a, String b, LinkOptions forward, LinkOptions reverse) throws IOException {
        return open(a, b, forward.toMap(), reverse.toMap());
    }

    /** Opens a link with options for each direction, as they are written on the command line. */
    public static LiveLink open(String a, String b, Map<String, String> forward, Map<String, String> reverse)
            throws IOException {
        return new LiveLink(
                new LiveNetwork(Scenario.ofLink(a, b, forward, reverse), System.getLogger(LiveLink.class.getName())));
    }

    /** Returns the address on which a socket endpoint listens, with the port number that it was given. */
    public SocketAddress address(End end) {
        return network.address(end.port());
    }

    /** Changes the options for frames from one end, now. Frames already in the link are neither lost nor reordered. */
    public void change(End from, LinkOptions options) {
        network.change(from.port(), options);
    }

    /** Like {@link #change(End, LinkOptions)}, with options as they are written on the command line. */
    public void change(End from, Map<String, String> options) {
        network.change(from.port(), options);
    }

    /** See {@link LiveNetwork#onFate}. The ends are the ports {@code a} and {@code b}. */
    public void onFate(Consumer<FrameFate> listener) {
        network.onFate(listener);
    }

    /** Returns the counters so far for the frames that entered at this end. */
    public Counts counts(End from) {
        return network.counts(from.port());
    }

    /** Closes both ends at once. */
    @Override
    public void close() throws IOException {
        network.close();
    }
}
