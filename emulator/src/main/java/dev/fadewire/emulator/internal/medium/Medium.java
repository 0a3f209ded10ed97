package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.emulator.internal.time.Timers;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stations that share the air. The start and the end of each PPDU travel only to the stations in the sender's range, so the
 * cost of a frame follows their number. At equal times, signals end first, then stations act, and then signals start.
 */
public final class Medium<F extends Frame> {
    private static final int MAX_RECEIVERS_LISTED = 12;

    /** What a station starts with. */
    public record Member(QueueConfig queue, StationConfig config, RandomStream random) {}

    private final Function<StationConfig, ReceptionModel> receptionModels;
    private final List<Station<F>> stations = new ArrayList<>();
    private final List<ReceivePath<F>> receivePaths;
    private final Geometry geometry;
    private final PairFades fades;
    private final AddressTable addresses;
    private final PriorityQueue<SignalEvent<F>> signals = new PriorityQueue<>();

    /**
     * The earliest time at which each station may act. A timer stays when its event is postponed, since a needless
     * wake-up is cheaper than moving it.
     */
    private final Timers timers;

    private final Transmission scratch = new Transmission();
    private long ppduCount;

    // These two belong to the event that is running.
    private long eventNanos;
    private FrameListener<F> listener = new FrameListener<>() {};

    public Medium(
            List<Member> members, RandomStream shadowing, Function<StationConfig, ReceptionModel> receptionModels) {
        this.receptionModels = receptionModels;
        geometry = new Geometry(members.size(), shadowing);
        fades = new PairFades(shadowing.named("fades"), geometry);
        addresses = new AddressTable(members.size());
        timers = new Timers(members.size());
        // Stations that are alike share one model, which keeps a large medium in the processor's cache.
        Map<StationConfig, ReceptionModel> shared = new HashMap<>();
        for (Member member : members) {
            ReceptionModel model = shared.computeIfAbsent(member.config, receptionModels);
            geometry.configure(stations.size(), member.config, model);
            stations.add(new Station<>(this, stations.size(), member, model));
        }
        receivePaths = receivePathsOf(stations);
    }

    public Medium(Medium<F> original) {
        receptionModels = original.receptionModels;
        original.stations.forEach(station -> stations.add(new Station<>(this, station)));
        receivePaths = receivePathsOf(stations);
        geometry = new Geometry(original.geometry);
        fades = new PairFades(original.fades, geometry);
        addresses = new AddressTable(original.addresses);
        original.signals.forEach(signal -> signals.add(signal.copy()));
        timers = original.timers.copy();
        ppduCount = original.ppduCount;
    }

    public void configure(int port, QueueConfig queue, StationConfig config) {
        ReceptionModel model = receptionModels.apply(config);
        stations.get(port).configure(queue, config, model);
        geometry.configure(port, config, model);
    }

    public void restartChannel(int port) {
        stations.get(port).channels.changeChannel(stations.get(port).config().channel());
    }

    public void setPairChannel(int sender, int receiver, ChannelModel channel, Optional<BpaCurve> bpa) {
        stations.get(sender).channels.setOwn(receiver, channel, bpa);
    }

    public void place(int port, Mobility mobility) {
        geometry.place(port, mobility);
    }

    public void reseed(int port, RandomStream random) {
        stations.get(port).reseed(random);
    }

    /** Makes an address known before its station has sent from it. */
    public void learn(long address, int port) {
        addresses.learn(address, port);
    }

    public void offer(int port, F frame, long timeNanos, FrameListener<F> caller) {
        eventNanos = timeNanos;
        listener = caller;
        Station<F> station = stations.get(port);
        addresses.learn(frame.header().transmitter(), port);
        if (frame.isRaw()) {
            station.rx.learnFromResponse(frame.header());
        }
        station.queue.offer(frame, timeNanos, station.tx, caller);
        wake(port, station.nextEventNanos());
    }

    public long nextEventNanos() {
        SignalEvent<F> signal = signals.peek();
        return Math.min(timers.firstNanos(), signal == null ? TimedQueue.NEVER : signal.dueNanos());
    }

    /** Runs the event that is due at {@link #nextEventNanos}, and perhaps those after it that are due by the latest time. */
    public void runEvent(long timeNanos, long latestNanos, FrameListener<F> caller) {
        eventNanos = timeNanos;
        listener = caller;
        SignalEvent<F> signal = signals.peek();
        if (signal != null && signal.dueNanos() == timeNanos && (signal.isEnd() || timers.firstNanos() > timeNanos)) {
            propagate(signals.remove(), latestNanos);
            return;
        }
        int port = timers.first();
        Station<F> station = stations.get(port);
        long nextNanos = station.nextEventNanos();
        if (nextNanos == timeNanos) {
            station.runEvent(timeNanos, caller);
            nextNanos = station.nextEventNanos();
        }
        timers.set(port, nextNanos);
    }

    /** The time of the event that is running, or that ran last. */
    public long eventNanos() {
        return eventNanos;
    }

    /** When the earliest PPDU started that is still on the air, or never. */
    public long earliestStartOnAirNanos() {
        return signals.stream()
                .mapToLong(signal -> signal.ppdu().startNanos())
                .min()
                .orElse(TimedQueue.NEVER);
    }

    public PortQueue<F> queue(int port) {
        return stations.get(port).queue;
    }

    public boolean isSending(int port) {
        return !stations.get(port).tx.isFree(eventNanos);
    }

    /** The reception of a station's latest frame at its addressee. */
    public Transmission latestTransmission(int port) {
        return stations.get(port).tx.latest;
    }

    /** The rate of a station's latest unicast frame, or its highest rate if it has sent none. */
    public PhyRate latestRate(int port) {
        return Objects.requireNonNullElse(
                latestTransmission(port).phyRate(), stations.get(port).config().rate());
    }

    public Position positionOf(int port, long nowNanos) {
        return geometry.positionOf(port, nowNanos);
    }

    /** The stations that can receive this one, strongest first, each with the signal there in dBm. */
    public Map<Integer, Double> receiversOf(int port, long nowNanos) {
        Map<Integer, Double> receivers = new LinkedHashMap<>();
        geometry.peekNeighbours(port, nowNanos).stream()
                .filter(neighbour -> neighbour.isAudible() && neighbour.isTuned())
                .sorted(Comparator.comparingDouble(neighbour -> -neighbour.signalDbm()))
                .limit(MAX_RECEIVERS_LISTED)
                .forEach(neighbour -> receivers.put(neighbour.station(), neighbour.signalDbm()));
        return receivers;
    }

    int size() {
        return stations.size();
    }

    FrameListener<F> listener() {
        return listener;
    }

    AddressTable addresses() {
        return addresses;
    }

    List<Neighbour> neighboursOf(int port, double powerDbm, int widthMhz) {
        return geometry.neighboursOf(port, powerDbm, widthMhz, eventNanos);
    }

    /** The fade that a sender's signal meets at a receiver now, or null if it does not fade. */
    PairFades.@Nullable Path pathOf(Station<F> sender, int receiver) {
        Fading fading = sender.config().phy().fading();
        return fading == null
                ? null
                : fades.advance(sender.port, receiver, fading, sender.config().carrierHertz(), eventNanos);
    }

    long nextPpduNumber() {
        return ppduCount++;
    }

    /** The station whose reception of a PPDU is the one that counters and the capture of the whole medium show. */
    int reportingStationOf(Ppdu<F> ppdu) {
        return stations.size() == 2 ? 1 - ppdu.sender() : ppdu.addressee();
    }

    void startSignal(Ppdu<F> ppdu) {
        signals.add(new SignalEvent<>(ppdu, false));
        signals.add(new SignalEvent<>(ppdu, true));
        stations.get(ppdu.sender()).tx.describe(ppdu, Double.NaN, Double.NaN, scratch);
        listener.ppduStarted(ppdu, scratch);
    }

    /** Makes sure that a station is run at this time. */
    void wake(int port, long nextNanos) {
        if (nextNanos < timers.nanosOf(port)) {
            timers.set(port, nextNanos);
        }
    }

    /** Takes the start or end of a signal from station to station, for as long as nothing else is due. */
    private void propagate(SignalEvent<F> signal, long latestNanos) {
        Ppdu<F> ppdu = signal.ppdu();
        Station<F> sender = stations.get(ppdu.sender());
        while (!signal.hasReachedAll()
                && (signal.dueNanos() == eventNanos
                        || (signal.dueNanos() <= latestNanos && signal.dueNanos() < nextEventNanos()))) {
            eventNanos = signal.dueNanos();
            Neighbour neighbour = signal.advance();
            ReceivePath<F> receiver = receivePaths.get(neighbour.station());
            if (signal.isEnd()) {
                Audience.Outcome outcome = receiver.signalEnds(ppdu, neighbour, sender, scratch, eventNanos);
                if (reportingStationOf(ppdu) == AddressTable.NOBODY) {
                    signal.audience()
                            .add(outcome, !ppdu.header().isForGroup() && !addresses.knows(neighbour.station()));
                }
            } else {
                receiver.signalStarts(ppdu, neighbour, sender, eventNanos);
            }
        }
        if (!signal.hasReachedAll()) {
            signals.add(signal);
        } else if (signal.isEnd()) {
            sender.tx.ppduHasPassed(signal, scratch);
        }
    }

    private static <F extends Frame> List<ReceivePath<F>> receivePathsOf(List<Station<F>> stations) {
        List<ReceivePath<F>> paths = new ArrayList<>(stations.size());
        stations.forEach(station -> paths.add(station.rx));
        return paths;
    }
}
