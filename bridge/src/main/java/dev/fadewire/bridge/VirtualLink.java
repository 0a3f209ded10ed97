package dev.fadewire.bridge;

import dev.fadewire.emulator.LinkOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A link whose time moves only when it is told to, so that a test never sleeps and always gives the same result. Frames are
 * any bytes, and are read as Ethernet where an option needs that. Warnings go to the {@link System.Logger} of
 * this class. Not thread-safe.
 */
public final class VirtualLink {
    private final VirtualNetwork network;

    /**
     * A frame that has come out.
     *
     * @param at the end where it came out
     * @param time since the link was made
     * @param bytes the receiver's own copy
     */
    @SuppressWarnings("ArrayRecordComponent") // callers pass the bytes to sockets, which take arrays
    public record Arrival(End at, Duration time, byte[] bytes) {}

    /** Creates a link with the same options for both directions. */
    public VirtualLink(LinkOptions options) {
        this(options, options);
    }

    /** Creates a link with the same options for both directions, as they are written on the command line. */
    public VirtualLink(Map<String, String> options) {
        this(options, options);
    }

    /** Creates a link with options for the frames from A, and for those from B. */
    public VirtualLink(LinkOptions forward, LinkOptions reverse) {
        this(forward.toMap(), reverse.toMap());
    }

    /** Creates a link with options for each direction, as they are written on the command line. */
    public VirtualLink(Map<String, String> forward, Map<String, String> reverse) {
        network = new VirtualNetwork(
                Scenario.ofLink("", "", forward, reverse), System.getLogger(VirtualLink.class.getName()));
    }

    /** Sends a copy of a frame into the link, at the current virtual time. */
    public void send(End from, byte[] frame) {
        network.send(from.port(), frame);
    }

    /** Lets time pass, and returns the frames that have come out since the last call, in the order of their times. */
    public List<Arrival> advance(Duration time) {
        return network.advance(time).stream()
                .map(arrival -> new Arrival(
                        arrival.port().equals(End.A.port()) ? End.A : End.B, arrival.time(), arrival.bytes()))
                .toList();
    }

    /** Changes the options for frames from one end, now. Frames already in the link are neither lost nor reordered. */
    public void change(End from, LinkOptions options) {
        network.change(from.port(), options);
    }

    /** Like {@link #change(End, LinkOptions)}, with options as they are written on the command line. */
    public void change(End from, Map<String, String> options) {
        network.change(from.port(), options);
    }

    /** See {@link VirtualNetwork#onFate}. The ends are the ports {@code a} and {@code b}. */
    public void onFate(Consumer<FrameFate> listener) {
        network.onFate(listener);
    }

    /** Returns the counters so far for the frames that entered at this end. */
    public Counts counts(End from) {
        return network.counts(from.port());
    }
}
