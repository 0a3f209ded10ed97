package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.bridge.internal.sim.TimeSync;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import java.util.function.LongConsumer;

/** A simulator in lockstep. It is either running inside the window that it was granted, or waiting for the next. */
final class LockstepClock implements TimeSync.Seat {
    private final Lockstep run;
    private final TimeSync.Member member;
    private final String name;

    /** One that only asks for fates sends and gets no frames, so nobody need wait for it. */
    private final boolean runsFree;

    /** The earliest time at which it can act: its own next event, or a frame that was delivered to it. */
    private long earliestNanos;

    private long horizonNanos;
    private boolean isWaiting;
    private boolean hasLeft;

    LockstepClock(Lockstep run, TimeSync.Member member) {
        this.run = run;
        this.member = member;
        name = member.name();
        runsFree = member.stations().stream().allMatch(SimStation::asksFates);
        horizonNanos = runsFree ? TimedQueue.NEVER : 1;
    }

    @Override
    public long lookaheadNanos() {
        return run.lookaheadNanos();
    }

    /** Nothing can reach anyone before time 0, so all may run that instant unasked. */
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
    public long deliveryTime(long dueNanos) {
        earliestNanos = Math.min(earliestNanos, dueNanos);
        return dueNanos;
    }

    @Override
    public void advance(long nextNanos) throws FormatException {
        if (runsFree) {
            throw new FormatException("sent ADVANCE, but its horizon has no end");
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
    public void lose(String sentence) {
        hasLeft = true;
        run.fail(sentence);
    }

    String name() {
        return name;
    }

    TimeSync.Member member() {
        return member;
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

    /** One with nothing to do before the horizon is not woken. */
    void grantIfBusy(long newHorizonNanos) {
        if (earliestNanos() < newHorizonNanos) {
            horizonNanos = newHorizonNanos;
            isWaiting = false;
            member.grant(newHorizonNanos);
        }
    }

    private void requireRunning() throws FormatException {
        if (isWaiting) {
            throw new FormatException("went on after ADVANCE without waiting for GRANT");
        }
    }
}
