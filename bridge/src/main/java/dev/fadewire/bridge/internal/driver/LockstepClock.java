package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.bridge.internal.sim.TimeSync;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import java.util.function.LongConsumer;

/** A simulator in lockstep. It is either running inside the window that it was granted, or waiting for the next. */
final class LockstepClock implements TimeSync.SimulatorClock {
    private final Lockstep run;
    private final TimeSync.Simulator simulator;
    private final String name;

    /** True for a simulator that only sends ASK. It exchanges no frames through the link, so nobody waits for it. */
    private final boolean runsFree;

    /** Whether a frame that it sends ends its horizon. */
    private final boolean hasOpenHorizon;

    /** The earliest time at which it can act: its own next event, or a frame that was delivered to it. */
    private long earliestNanos;

    private long horizonNanos;
    private boolean isWaiting;
    private boolean hasLeft;

    LockstepClock(Lockstep run, TimeSync.Simulator simulator) {
        this.run = run;
        this.simulator = simulator;
        name = simulator.name();
        runsFree = simulator.stations().stream().allMatch(SimStation::asksFates);
        hasOpenHorizon =
                simulator.takesOpenHorizon() && simulator.stations().stream().anyMatch(SimStation::sharesAir);
        horizonNanos = runsFree ? TimedQueue.NEVER : 1;
    }

    @Override
    public long lookaheadNanos() {
        return run.lookaheadNanos();
    }

    /** No frame can arrive before time 0, so every simulator may run that instant without a GRANT. */
    @Override
    public long firstHorizonNanos() {
        return horizonNanos;
    }

    @Override
    public long linkTime(long timeNanos) throws FormatException {
        requireRunning();
        if (timeNanos < earliestNanos) {
            throw new FormatException(
                    "sent a time in the past: " + timeNanos + " ns, after it had advanced to " + earliestNanos + " ns");
        }
        if (timeNanos >= horizonNanos) {
            throw new FormatException(
                    "sent the time " + timeNanos + " ns, but was granted only times before " + horizonNanos + " ns");
        }
        run.noteTime(timeNanos);
        return timeNanos;
    }

    @Override
    public void submit(SimStation station, long linkNanos, LongConsumer action) throws FormatException {
        run.hold(station, linkNanos, action);
    }

    @Override
    public void noteSent(long linkNanos) {
        if (hasOpenHorizon) {
            horizonNanos = Math.min(horizonNanos, linkNanos + 1);
        }
    }

    @Override
    public void settle() {
        run.settle();
    }

    @Override
    public long deliveryTime(long dueNanos) {
        earliestNanos = Math.min(earliestNanos, dueNanos);
        return dueNanos;
    }

    @Override
    public void advance(long nextNanos) throws FormatException {
        if (runsFree) {
            throw new FormatException(
                    "sent ADVANCE, but its horizon has no end; a simulator that only sends ASK must not send ADVANCE");
        }
        requireRunning();
        if (nextNanos < horizonNanos) {
            throw new FormatException("sent a time in the past: ADVANCE to " + nextNanos + " ns, but it may run up to "
                    + horizonNanos + " ns already");
        }
        earliestNanos = nextNanos;
        isWaiting = true;
        run.stepIfAllWait();
    }

    @Override
    public void leave() {
        hasLeft = true;
        run.stepIfAllWait();
    }

    @Override
    public void onDisconnect(String reason) {
        hasLeft = true;
        run.fail(reason);
    }

    String name() {
        return name;
    }

    TimeSync.Simulator simulator() {
        return simulator;
    }

    boolean hasOpenHorizon() {
        return hasOpenHorizon;
    }

    boolean isRunning() {
        return !hasLeft && !isWaiting;
    }

    boolean holdsOthersUp() {
        return isRunning() && !runsFree;
    }

    long earliestNanos() {
        return hasLeft || runsFree ? TimedQueue.NEVER : earliestNanos;
    }

    /** Grants the next window, unless the simulator has nothing to do in it. */
    void grantIfBusy(long newHorizonNanos) {
        if (earliestNanos() < newHorizonNanos) {
            horizonNanos = newHorizonNanos;
            isWaiting = false;
            simulator.grant(newHorizonNanos);
        }
    }

    private void requireRunning() throws FormatException {
        if (isWaiting) {
            throw new FormatException("went on after ADVANCE without waiting for GRANT");
        }
    }
}
