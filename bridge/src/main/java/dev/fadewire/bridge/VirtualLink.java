package dev.fadewire.bridge;

import dev.fadewire.bridge.internal.capture.AirView;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Mishaps;
import dev.fadewire.bridge.internal.relay.Outlet;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A link whose time moves only when it is told to, so that a test never sleeps and always gives the same result. Frames are
 * any bytes, and are read as Ethernet where an option needs that. Warnings go to the {@link System.Logger} of
 * this class. Not thread-safe.
 */
public final class VirtualLink {
    private static final System.Logger LOG = System.getLogger(VirtualLink.class.getName());

    private final PacketPool pool = new PacketPool(Long.MAX_VALUE);
    private final List<Arrival> arrivals = new ArrayList<>();
    private final Relay relay;
    private long nowNanos;

    /**
     * A frame that has come out.
     *
     * @param at the end where it came out
     * @param time since the link was made
     * @param bytes the receiver's own copy
     */
    @SuppressWarnings("ArrayRecordComponent") // it is what sockets take
    public record Arrival(End at, Duration time, byte[] bytes) {}

    /** With the same options for both directions. */
    public VirtualLink(Map<String, String> options) {
        this(options, options);
    }

    /** With options for the frames from A, and for those from B. */
    public VirtualLink(Map<String, String> forward, Map<String, String> reverse) {
        Plan plan = Plan.onlyLink(Settings.of(forward), Settings.of(reverse));
        relay = new Relay(
                plan,
                pool,
                List.of(new Collector(End.A), new Collector(End.B)),
                new AirView().of(plan),
                new Mishaps(warning -> LOG.log(System.Logger.Level.WARNING, warning)));
    }

    /** Hands the link a copy of a frame, now. */
    public void send(End from, byte[] frame) {
        Packet packet = pool.take(frame.length).fill(LinkType.ETHERNET, ByteBuffer.wrap(frame), frame.length, null);
        relay.accept(from.port(), packet, Framing.ofAnyBytes(packet), nowNanos);
    }

    /** Lets time pass, and returns the frames that have come out since the last call, in the order of their times. */
    public List<Arrival> advance(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("time cannot go back by " + time.negated() + ". Give 0 or more.");
        }
        nowNanos = Math.addExact(nowNanos, time.toNanos());
        relay.advance(nowNanos);
        List<Arrival> all =
                arrivals.stream().sorted(Comparator.comparing(Arrival::time)).toList();
        arrivals.clear();
        return all;
    }

    /** Changes options for the frames from one end, now. Those inside are neither lost nor reordered. */
    public void change(End from, Map<String, String> options) {
        Settings settings = Settings.of(options);
        relay.engine().check(from.port(), settings);
        relay.engine().change(from.port(), settings);
    }

    /** Of the frames from one end, so far. */
    public Counts counts(End from) {
        return new Counts(relay.engine().counters(from.port()));
    }

    private final class Collector implements Outlet {
        private final End end;

        Collector(End end) {
            this.end = end;
        }

        @Override
        public int linkType() {
            return ANY_LINK_TYPE;
        }

        @Override
        public boolean send(Packet packet, long dueNanos, Counters origin) {
            return arrivals.add(new Arrival(end, Duration.ofNanos(dueNanos), Bytes.toArray(packet.frame())));
        }
    }
}
