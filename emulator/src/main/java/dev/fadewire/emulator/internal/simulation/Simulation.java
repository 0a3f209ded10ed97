package dev.fadewire.emulator.internal.simulation;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.emulator.internal.time.Timers;
import dev.fadewire.serializers.MacAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Runs engines and their traffic sources in virtual time. A copy can be reseeded to explore another future. Not
 * thread-safe.
 */
public final class Simulation {
    private static final int MOST_FRAMES_AT_ONCE = 1_000_000;

    /** Locally administered. The station's number from 1 comes in the lowest bytes. */
    private static final long FIRST_ADDRESS = 0x02_00_00_00_00_01L;

    /**
     * A flow with the frame interval and the seed that follow from its port's options.
     *
     * @param gapNanos the mean time between its frames, unless it is saturated
     */
    public record PacedFlow(Flow flow, double gapNanos, long seed) {}

    private record Source(Flow flow, MacHeader header, double gapNanos) {}

    private final List<Engine<SyntheticFrame>> engines = new ArrayList<>();
    private final List<Source> sources;

    /** For each port of each engine, its saturated source or -1. */
    private final int[][] saturated;

    /** The sources' next frames, and after them the engines' next events. */
    private final Timers timers;

    /** Fractions of a nanosecond go from frame to frame. */
    private final double[] remainders;

    private final RandomStream[] gaps;
    private final boolean hasSaturatedSource;
    private long nowNanos;
    private long offered;
    private int offeredNow;

    /** Takes over engines that are at time 0. */
    public Simulation(List<Engine<SyntheticFrame>> started, List<PacedFlow> flows) {
        engines.addAll(started);
        sources = flows.stream().map(this::sourceOf).toList();
        saturated = engines.stream()
                .map(engine -> engine.ports().stream().mapToInt(port -> -1).toArray())
                .toArray(int[][]::new);
        timers = new Timers(sources.size() + engines.size());
        hasSaturatedSource =
                sources.stream().anyMatch(source -> source.flow.traffic().kind() == Traffic.Kind.SATURATED);
        remainders = new double[sources.size()];
        gaps = new RandomStream[sources.size()];
        for (int number = 0; number < sources.size(); number++) {
            Flow flow = sources.get(number).flow;
            gaps[number] = streamOf(flow, flows.get(number).seed);
            if (flow.traffic().kind() == Traffic.Kind.SATURATED) {
                saturated[flow.plan()][flow.from()] = number;
            }
            if (sources.get(number).header.receiver() != MacHeader.NO_ADDRESS) {
                timers.set(number, (long) firstNanos(number));
            }
        }
        IntStream.range(0, engines.size()).forEach(this::updateEngineTimer);
        refillIdlePorts();
    }

    private Simulation(Simulation original) {
        original.engines.forEach(engine -> engines.add(engine.copy()));
        sources = original.sources;
        saturated = original.saturated;
        hasSaturatedSource = original.hasSaturatedSource;
        timers = original.timers.copy();
        remainders = original.remainders.clone();
        gaps = new RandomStream[sources.size()];
        Arrays.setAll(gaps, number -> original.gaps[number].copy());
        nowNanos = original.nowNanos;
        offered = original.offered;
        refillIdlePorts();
    }

    public static long addressOf(int port) {
        return FIRST_ADDRESS + port;
    }

    public Simulation copy() {
        return new Simulation(this);
    }

    /** Keeps the present state, and draws the future from another seed. */
    public void reseed(long seed) {
        engines.forEach(engine -> engine.reseed(seed));
        for (int number = 0; number < sources.size(); number++) {
            gaps[number] = streamOf(sources.get(number).flow, seed);
            if (sources.get(number).flow.traffic().kind() == Traffic.Kind.POISSON
                    && timers.nanosOf(number) != TimedQueue.NEVER) {
                scheduleNext(number); // the gap has no memory
            }
        }
    }

    public long nowNanos() {
        return nowNanos;
    }

    /** How many frames the sources have offered. */
    public long offered() {
        return offered;
    }

    public Engine<SyntheticFrame> engine(int plan) {
        return engines.get(plan);
    }

    /** The frames that wait at a source's port, and the one that is being sent. */
    public int backlog(int source) {
        return engines.get(sources.get(source).flow.plan())
                .backlog(sources.get(source).flow.from());
    }

    public long nextEventNanos() {
        return timers.firstNanos();
    }

    /** Runs all events before this time, with an observer for each engine. */
    public void runUntil(long timeNanos, IntFunction<SimulationListener> observers) {
        while (nextEventNanos() < timeNanos) {
            int plan = timers.first() - sources.size();
            if (plan < 0 || hasSaturatedSource) {
                step(observers);
            } else { // no source can become due meanwhile, so the engine may run up to the next
                timers.set(timers.first(), TimedQueue.NEVER);
                engines.get(plan).advance(Math.min(timeNanos - 1, nextEventNanos()), observers.apply(plan));
                updateEngineTimer(plan);
            }
        }
        nowNanos = timeNanos;
    }

    /** Offers the next frame, or runs one engine's events of the next instant. */
    public void step(IntFunction<SimulationListener> observers) {
        int number = timers.first();
        offeredNow = timers.firstNanos() == nowNanos ? offeredNow : 0;
        nowNanos = timers.firstNanos();
        int plan = number < sources.size() ? sources.get(number).flow.plan() : number - sources.size();
        SimulationListener observer = observers.apply(plan);
        engines.get(plan).advance(nowNanos, observer);
        if (number < sources.size()) {
            offer(number, observer);
        }
        updateEngineTimer(plan);
    }

    private void offer(int number, SimulationListener observer) {
        if (++offeredNow > MOST_FRAMES_AT_ONCE) {
            throw new InputException(
                    "this link takes no time for a frame, so it cannot be saturated. Add --rate, or --mac dcf.");
        }
        Source source = sources.get(number);
        SyntheticFrame frame = new SyntheticFrame(number, source.flow.traffic().bytes(), source.header, nowNanos);
        scheduleNext(number);
        offered++;
        observer.arriving(frame, backlog(number));
        engines.get(source.flow.plan()).offer(source.flow.from(), frame, nowNanos, observer);
    }

    private void updateEngineTimer(int plan) {
        timers.set(sources.size() + plan, engines.get(plan).nextEventNanos());
    }

    /** Lets each engine tell when a saturated source is due again. */
    private void refillIdlePorts() {
        for (int plan = 0; plan < engines.size(); plan++) {
            int[] byPort = saturated[plan];
            engines.get(plan).onIdle((port, timeNanos) -> {
                if (byPort[port] >= 0) {
                    timers.set(byPort[port], timeNanos);
                }
            });
        }
    }

    private void scheduleNext(int number) {
        Source source = sources.get(number);
        if (source.flow.traffic().kind() == Traffic.Kind.SATURATED) {
            timers.set(number, TimedQueue.NEVER);
            return;
        }
        double gap = remainders[number]
                + source.gapNanos
                        * (source.flow.traffic().kind() == Traffic.Kind.POISSON ? gaps[number].nextExponential() : 1);
        remainders[number] = gap - Math.floor(gap);
        timers.set(number, nowNanos + (long) gap);
    }

    /** Constant sources that started together would collide for ever, so all but the first start at a random phase. */
    private double firstNanos(int number) {
        return switch (sources.get(number).flow.traffic().kind()) {
            case SATURATED -> 0;
            case POISSON -> sources.get(number).gapNanos * gaps[number].nextExponential();
            case CONSTANT -> number == 0 ? 0 : sources.get(number).gapNanos * gaps[number].nextDouble();
        };
    }

    private Source sourceOf(PacedFlow paced) {
        Flow flow = paced.flow;
        long destination = flow.to() == Flow.ALL ? MacAddress.BROADCAST.bits() : addressOf(flow.to());
        if (engines.get(flow.plan()) instanceof MediumEngine<SyntheticFrame> medium && flow.to() != Flow.ALL) {
            int to = flow.to() == Flow.NEAREST
                    ? medium.receiversOf(flow.from()).keySet().stream()
                            .findFirst()
                            .orElse(-1)
                    : flow.to();
            destination = to < 0 ? MacHeader.NO_ADDRESS : addressOf(to);
            medium.learn(destination, to);
        }
        return new Source(flow, MacHeader.between(addressOf(flow.from()), destination), paced.gapNanos);
    }

    private RandomStream streamOf(Flow flow, long seed) {
        return engines.get(flow.plan()).stream(flow.from(), seed).named("traffic");
    }
}
