package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.bridge.internal.sim.TimeSync;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** A simulator in real time. Its frames pass as they come, and its times serve only to tell whether it keeps up. */
final class RealTimeClock implements TimeSync.SimulatorClock {
    private static final long TOLERATED_NANOS = 100_000_000;
    private static final long SILENT_MILLIS = 2000;

    private final TimeSync.Simulator simulator;
    private final String name;
    private final Ingress.Clock clock;
    private final Consumer<String> warnings;

    /** The link's time that corresponds to the simulator's time 0. */
    private final long originNanos;

    private long mostLagNanos;
    private boolean reportsItsClock;
    private boolean hasRunAhead;

    RealTimeClock(TimeSync.Simulator simulator, Ingress.Clock clock, Consumer<String> warnings) {
        this.simulator = simulator;
        this.clock = clock;
        this.warnings = warnings;
        name = simulator.name();
        originNanos = clock.nowNanos();
    }

    @Override
    public long lookaheadNanos() {
        return 0;
    }

    @Override
    public long firstHorizonNanos() {
        return TimedQueue.NEVER;
    }

    @Override
    public long linkTime(long timeNanos) {
        long nowNanos = clock.nowNanos();
        long lagNanos = nowNanos - originNanos - timeNanos;
        if (lagNanos > TOLERATED_NANOS && mostLagNanos <= TOLERATED_NANOS) {
            warnBoth(name + " lags " + lagNanos / 1_000_000
                    + " ms behind real time. Lighten its model, or use --clock lockstep.");
        } else if (lagNanos < -TOLERATED_NANOS && !hasRunAhead) {
            hasRunAhead = true;
            warnBoth(name + " runs ahead of real time. Pace it by the wall clock, or use --clock lockstep.");
        }
        mostLagNanos = Math.max(mostLagNanos, lagNanos);
        return nowNanos;
    }

    @Override
    public void submit(SimStation station, long linkNanos, LongConsumer action) {
        action.accept(linkNanos);
    }

    @Override
    public long deliveryTime(long dueNanos) {
        return Math.max(0, dueNanos - originNanos);
    }

    @Override
    public void advance(long timeNanos) {
        reportsItsClock = true;
        linkTime(timeNanos);
    }

    @Override
    public void tick(long silentMillis) {
        if (reportsItsClock && silentMillis == SILENT_MILLIS) {
            warnings.accept(name + " has stalled: its clock has not moved for " + SILENT_MILLIS / 1000 + " seconds.");
        }
    }

    @Override
    public void leave() {
        if (mostLagNanos > TOLERATED_NANOS) {
            warnings.accept(name + " lagged by up to " + mostLagNanos / 1_000_000 + " ms.");
        }
    }

    @Override
    public void onDisconnect(String reason) {
        warnings.accept(reason + ". It may connect again.");
        leave();
    }

    private void warnBoth(String text) {
        warnings.accept(text);
        simulator.notice(text);
    }
}
