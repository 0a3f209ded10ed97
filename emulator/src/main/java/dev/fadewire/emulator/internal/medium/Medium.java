package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.Engine;
import dev.fadewire.emulator.internal.link.Lane;
import dev.fadewire.emulator.internal.link.Listener;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Reading;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.space.Route;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.emulator.internal.time.Timers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;

/**
 * Stations that share the air. The start and the end of each burst travel to the sender's neighbours, and to nobody else,
 * so a frame costs what its neighbours do. At equal times, signals end first, then stations act, and then signals start.
 */
public final class Medium<F extends Frame> extends Engine<F> {
    private static final int MOST_HEARERS_READ = 12;

    private Function<StationOptions, Judgements> judgements;
    private final List<Station<F>> stations = new ArrayList<>();
    private final Geometry geometry;
    private final Directory directory;
    private final PriorityQueue<Edge<F>> edges = new PriorityQueue<>();

    /** No station acts before its time here. One whose event has moved on is woken for nothing, which is cheaper than telling. */
    private final Timers timers;

    private final Transmission scratch = new Transmission();
    private long bursts;

    // Of the event that is running.
    private long eventNanos;
    private Listener<F> listener = new Listener<>() {};

    public Medium(Plan plan, Function<StationOptions, Judgements> judgements) {
        super(plan);
        // Stations that are alike share theirs, which keeps a large medium in the cache.
        Map<StationOptions, Judgements> made = new HashMap<>();
        this.judgements = options -> made.computeIfAbsent(options, judgements);
        geometry = new Geometry(plan);
        directory = new Directory(plan.ports().size());
        timers = new Timers(plan.ports().size());
        for (Plan.Port each : plan.ports()) {
            int port = stations.size();
            stations.add(new Station<>(
                    this,
                    port,
                    each.settings(),
                    plan.stream(port, each.settings().get(Setting.SEED))));
            survey(port, each.settings());
        }
        this.judgements = judgements;
    }

    private Medium(Medium<F> original) {
        super(original);
        judgements = original.judgements;
        original.stations.forEach(station -> stations.add(new Station<>(this, station)));
        geometry = new Geometry(original.geometry);
        directory = new Directory(original.directory);
        original.edges.forEach(edge -> edges.add(edge.copy()));
        timers = original.timers.copy();
        bursts = original.bursts;
    }

    /** Makes an address known before its station has sent from it. */
    public void learn(long address, int port) {
        directory.learn(address, port);
    }

    /** The stations that hear one now, best first, each with the signal there in dBm. */
    public Map<Integer, Double> hearersOf(int port) {
        Map<Integer, Double> hearers = new LinkedHashMap<>();
        geometry.lookFrom(port, stations.get(port).options().powerDbm(), nowNanos()).stream()
                .filter(Neighbour::isAudible)
                .sorted(Comparator.comparingDouble(neighbour -> -neighbour.signalDbm()))
                .limit(MOST_HEARERS_READ)
                .forEach(neighbour -> hearers.put(neighbour.station(), neighbour.signalDbm()));
        return hearers;
    }

    @Override
    public Reading read(int port) {
        Map<String, Double> hearers = new LinkedHashMap<>();
        hearersOf(port).forEach((station, dbm) -> hearers.put(plan().fullName(station), dbm));
        return stations.get(port).read(geometry.positionOf(port, nowNanos()), hearers);
    }

    @Override
    public boolean move(int port, Position position) {
        geometry.place(port, Route.stayingAt(position));
        return true;
    }

    /** A frame's arrival is known only at its end. */
    @Override
    public long nextDeliveryNanos() {
        return TimedQueue.NEVER;
    }

    @Override
    public long airedUntilNanos() {
        return edges.stream().mapToLong(edge -> edge.burst().startNanos()).min().orElse(TimedQueue.NEVER);
    }

    @Override
    public Medium<F> copy() {
        return new Medium<>(this);
    }

    @Override
    public void reseed(long seed) {
        for (int port = 0; port < stations.size(); port++) {
            stations.get(port).reseed(plan().stream(port, seed));
        }
    }

    @Override
    protected Lane<F> lane(int port) {
        return stations.get(port).lane();
    }

    @Override
    protected boolean isSending(int port, long timeNanos) {
        return !stations.get(port).isFree(timeNanos);
    }

    @Override
    protected void admit(int port, F frame, long timeNanos, Listener<F> caller) {
        eventNanos = timeNanos;
        listener = caller;
        directory.learn(frame.header().transmitter(), port);
        lane(port).offer(frame, timeNanos, stations.get(port), caller);
        wake(port, stations.get(port).nextEventNanos());
    }

    @Override
    protected void apply(int port, Settings options, long timeNanos) {
        Settings before = lane(port).settings();
        stations.get(port).change(options);
        if (lane(port).settings().differs(before, Setting.SEED)) {
            stations.get(port).reseed(plan().stream(port, options.get(Setting.SEED)));
        }
        survey(port, options);
    }

    @Override
    protected long nextOwnEventNanos() {
        Edge<F> edge = edges.peek();
        return Math.min(timers.firstNanos(), edge == null ? TimedQueue.NEVER : edge.dueNanos());
    }

    @Override
    protected void runEvent(long timeNanos, long latestNanos, Listener<F> caller) {
        eventNanos = timeNanos;
        listener = caller;
        Edge<F> edge = edges.peek();
        if (edge != null && edge.dueNanos() == timeNanos && (edge.isEnd() || timers.firstNanos() > timeNanos)) {
            spread(edges.remove(), latestNanos);
            return;
        }
        int port = timers.first();
        Station<F> station = stations.get(port);
        long nextNanos = station.nextEventNanos();
        if (nextNanos == timeNanos) {
            station.runEvent(timeNanos);
            nextNanos = station.nextEventNanos();
        }
        timers.set(port, nextNanos);
    }

    long eventNanos() {
        return eventNanos;
    }

    Listener<F> listener() {
        return listener;
    }

    Directory directory() {
        return directory;
    }

    Judgements judgementsFor(StationOptions options) {
        return judgements.apply(options);
    }

    List<Neighbour> neighboursOf(int port, double powerDbm) {
        return geometry.neighboursOf(port, powerDbm, eventNanos);
    }

    long nextBurstNumber() {
        return bursts++;
    }

    /** The station whose view of a burst counts from above. */
    int witnessOf(Burst<F> burst) {
        return stations.size() == 2 ? 1 - burst.sender() : burst.addressee();
    }

    void launch(Burst<F> burst) {
        edges.add(new Edge<>(burst, false));
        edges.add(new Edge<>(burst, true));
        stations.get(burst.sender()).describe(burst, Double.NaN, Double.NaN, scratch);
        listener.sending(burst, scratch);
    }

    /** Hears of a time at which a station has something to do. */
    void wake(int port, long nextNanos) {
        if (nextNanos < timers.nanosOf(port)) {
            timers.set(port, nextNanos);
        }
    }

    /** Moves an edge on for as long as nothing else is due. */
    private void spread(Edge<F> edge, long latestNanos) {
        Burst<F> burst = edge.burst();
        Station<F> sender = stations.get(burst.sender());
        while (!edge.isThrough()
                && (edge.dueNanos() == eventNanos
                        || (edge.dueNanos() <= latestNanos && edge.dueNanos() < nextOwnEventNanos()))) {
            eventNanos = edge.dueNanos();
            Neighbour here = edge.pass();
            if (edge.isEnd()) {
                stations.get(here.station()).signalEnds(burst, here, sender, scratch, eventNanos);

            } else {
                stations.get(here.station()).signalStarts(burst, here, sender, eventNanos);
            }
        }
        if (!edge.isThrough()) {
            edges.add(edge);
        } else if (edge.isEnd()) {
            sender.burstEnds(burst, burst.reaches(witnessOf(burst)), scratch);
        }
    }

    /** Tells the geometry of a station's options, and of its route if that is among those given. */
    private void survey(int port, Settings given) {
        Station<F> station = stations.get(port);
        geometry.equip(port, station.options(), station.judgements());
        if (given.has(Setting.POSITION)) {
            RandomStream random = plan().stream(port, station.lane().settings().get(Setting.SEED));
            geometry.place(port, given.get(Setting.POSITION).drawn(random.named("position")));
        }
    }
}
