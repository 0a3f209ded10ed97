package dev.fadewire.bridge;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.LinkOptions;
import dev.fadewire.emulator.StationOptions;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scenario in virtual time, which moves only when it is told to. So a test never sleeps, and always has the same result.
 *
 * <p>Frames are any bytes, and are read as Ethernet where an option needs that. On shared air, a frame goes to the station that
 * has sent from its destination address; until one has, it goes to all in range and none acknowledges it. Warnings go to the
 * {@link System.Logger} of this class. Not thread-safe.
 */
public final class VirtualNetwork {
    private final PacketPool pool = new PacketPool(Long.MAX_VALUE);
    private final Ports ports;
    private final List<Relay> relays = new ArrayList<>();
    private final List<Arrival> arrivals = new ArrayList<>();
    private final Deque<FrameFate> fates = new ArrayDeque<>();
    private @Nullable Consumer<FrameFate> listener;
    private boolean isTellingFates;
    private long nowNanos;

    /**
     * A frame that has come out.
     *
     * @param port where it came out
     * @param time since the network was made
     * @param bytes the receiver's own copy
     */
    @SuppressWarnings("ArrayRecordComponent") // callers pass the bytes to sockets, which take arrays
    public record Arrival(String port, Duration time, byte[] bytes) {}

    /** Creates the network at time 0. The scenario's endpoints and traffic sources are ignored. */
    public VirtualNetwork(Scenario scenario) {
        this(scenario, System.getLogger(VirtualNetwork.class.getName()));
    }

    VirtualNetwork(Scenario scenario, System.Logger log) {
        ports = scenario.index();
        WarningLog warnings = new WarningLog(warning -> log.log(System.Logger.Level.WARNING, warning));
        for (Plan plan : scenario.plans()) {
            List<FrameSink> sinks = IntStream.range(0, plan.ports().size())
                    .<FrameSink>mapToObj(port -> new Collector(plan.fullName(port)))
                    .toList();
            relays.add(new Relay(plan, pool, sinks, new CaptureSet().of(plan), warnings));
        }
    }

    /** Sends a copy of a frame into a port, at the current virtual time. */
    public void send(String port, byte[] frame) {
        Ports.Index index = ports.find(port);
        Packet packet = pool.take(frame.length).fill(LinkType.ETHERNET, ByteBuffer.wrap(frame), frame.length, null);
        relays.get(index.plan()).accept(index.port(), packet, Framing.ofAnyBytes(packet), nowNanos);
    }

    /** Lets time pass, and returns the frames that have come out since the last call, in the order of their times. */
    public List<Arrival> advance(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("time cannot go back by " + time.negated() + ". Give 0 or more.");
        }
        if (isTellingFates) {
            throw new IllegalStateException(
                    "the listener runs within advance, and so cannot call it. Let it only send or change.");
        }
        long endNanos = Math.addExact(nowNanos, time.toNanos());
        tellFates();
        do { // A listener is called at each event's own time, so that what it sends enters then.
            long stepNanos = listener == null ? endNanos : Math.min(endNanos, nextEventNanos());
            nowNanos = Math.max(nowNanos, stepNanos);
            relays.forEach(relay -> relay.advance(nowNanos));
            tellFates();
        } while (nowNanos < endNanos);
        List<Arrival> arrived =
                arrivals.stream().sorted(Comparator.comparing(Arrival::time)).toList();
        arrivals.clear();
        return arrived;
    }

    /** Says that frames for this address are for this station, before the station has sent from it. */
    public void assignAddress(String station, MacAddress address) {
        Ports.Index index = ports.find(station);
        if (!(relays.get(index.plan()).engine() instanceof MediumEngine<?> medium)) {
            throw new IllegalArgumentException(
                    station + " is not on shared air, so it gets every frame of its link and needs no address.");
        }
        medium.learn(address.bits(), index.port());
    }

    /**
     * Changes the options for frames from one port, now. Frames already in the network are neither lost nor reordered.
     */
    public void change(String port, LinkOptions options) {
        change(port, options.toMap());
    }

    /** Changes a station's options, such as its position, now. */
    public void change(String station, StationOptions options) {
        change(station, options.toMap());
    }

    /**
     * Sets the listener that is told whether each frame was delivered or lost, and replaces any earlier one.
     * {@link #advance} calls it when the clock reaches each fate, so a frame that it sends enters at that time.
     */
    public void onFate(Consumer<FrameFate> newListener) {
        listener = newListener;
        for (int plan = 0; plan < relays.size(); plan++) {
            relays.get(plan).onFate(ports.naming(plan, fates::add));
        }
    }

    /** Returns the counters so far for the frames that entered at this port. */
    public Counts counts(String port) {
        Ports.Index index = ports.find(port);
        return new Counts(relays.get(index.plan()).engine().counters(index.port()));
    }

    void change(String port, Map<String, String> options) {
        Ports.Index index = ports.find(port);
        Settings settings = Settings.of(options);
        RunningPlan<?> running = relays.get(index.plan()).running();
        running.check(index.port(), settings);
        running.change(index.port(), settings);
    }

    private long nextEventNanos() {
        return relays.stream()
                .mapToLong(relay -> relay.engine().nextEventNanos())
                .min()
                .orElseThrow();
    }

    /** If the listener throws, the arrivals and the other fates are kept for the next call. */
    private void tellFates() {
        isTellingFates = true;
        try {
            while (!fates.isEmpty()) {
                requireNonNull(listener).accept(fates.remove());
            }
        } finally {
            isTellingFates = false;
        }
    }

    private final class Collector implements FrameSink {
        private final String port;

        Collector(String port) {
            this.port = port;
        }

        @Override
        public int linkType() {
            return ANY_LINK_TYPE;
        }

        @Override
        public boolean send(Packet packet, long dueNanos, Counters origin) {
            return arrivals.add(new Arrival(port, Duration.ofNanos(dueNanos), Bytes.toArray(packet.frame())));
        }
    }
}
