package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The driver whose time comes from simulators, by conservative windows.
 *
 * <p>Once all simulators wait, their frames enter the links, sorted by time and then by station, so that the order of
 * arrival does not matter. Nobody can act before T, the earliest of their next events and of the frames on their way, and
 * what is sent from T on takes at least the lookahead. So all that arrives before T + lookahead is known, and that is the
 * next window. Idle time before T is skipped. Without any lookahead, a window is the instant T, granted as often as frames
 * come in it.
 *
 * <p>Shared air has no lookahead. But a simulator that is alone on it can be granted an <em>open</em> horizon: the air's own
 * next event, which holds until the simulator sends a frame.
 */
public final class Lockstep implements Driver {
    private static final long STALL_CHECK_MILLIS = 2000;

    /** MOVE messages use no pooled memory, so the pool's budget does not bound them. This limit does. */
    private static final int MOST_HELD = 2_000_000;

    private record Held(long timeNanos, int stationOrder, LongConsumer action) {}

    private static final Comparator<Held> FAIR_ORDER =
            Comparator.comparingLong(Held::timeNanos).thenComparingInt(Held::stationOrder);

    private final Loop loop;
    private final PacketPool pool;
    private final Consumer<String> warnings;
    private final List<SimStation> unclaimed;
    private final List<LockstepClock> clocks = new ArrayList<>();
    private final List<Held> held = new ArrayList<>();
    private List<Relay> relays = List.of();
    private long lookaheadNanos;
    private long nowNanos;
    private long windows;
    private long windowsAtLastCheck = -1;
    private String lastWarning = "";

    public Lockstep(Loop loop, List<SimStation> stations, PacketPool pool, Consumer<String> warnings) {
        this.loop = loop;
        this.pool = pool;
        this.warnings = warnings;
        unclaimed = new ArrayList<>(stations);
    }

    /** Returns the epoch 0, so that a run's captures are the same whenever it is made. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the loop
    public long start(List<Relay> newRelays) {
        relays = newRelays;
        lookaheadNanos =
                relays.stream().mapToLong(Relay::leastLatencyNanos).min().orElse(0);
        loop.executor()
                .scheduleWithFixedDelay(
                        () -> loop.guard(this::warnIfStalled), 0, STALL_CHECK_MILLIS, TimeUnit.MILLISECONDS);
        return 0;
    }

    @Override
    public ClockMode mode() {
        return ClockMode.LOCKSTEP;
    }

    @Override
    public SimulatorClock join(Simulator simulator) {
        LockstepClock clock = new LockstepClock(this, simulator);
        clocks.add(clock);
        unclaimed.removeAll(simulator.stations());
        stepIfAllWait(); // a simulator that only sends ASK never sends ADVANCE, so nothing else would trigger this
        return clock;
    }

    @Override
    public boolean hasBeenClaimed(SimStation station) {
        return !unclaimed.contains(station);
    }

    @Override
    public long nowNanos() {
        return nowNanos;
    }

    @Override
    public void afterBatch(Relay relay) {
        // Only a simulator's ADVANCE moves time.
    }

    @Override
    public void finish() {
        runHeld();
    }

    @Override
    public void close() {
        relays = List.of();
    }

    long lookaheadNanos() {
        return lookaheadNanos;
    }

    void noteTime(long timeNanos) {
        nowNanos = Math.max(nowNanos, timeNanos);
    }

    void hold(SimStation station, long timeNanos, LongConsumer action) throws FormatException {
        if (pool.isExhausted() || held.size() >= MOST_HELD) {
            throw new FormatException(
                    "sent more than fits into memory; lower its load, or the link's --delay or --queue");
        }
        held.add(new Held(timeNanos, station.order(), action));
    }

    void settle() {
        if (isAlone()) {
            runHeld();
        }
    }

    void stepIfAllWait() {
        if (!unclaimed.isEmpty() || isAnyoneHoldingUp()) {
            return;
        }
        windows++;
        runHeld();
        long startNanos = runLinksToFirstAct();
        if (startNanos != TimedQueue.NEVER) {
            noteTime(startNanos);
            grantUpTo(Math.max(startNanos + Math.max(1, lookaheadNanos), hasOpenHorizon() ? nextEventNanos() : 0));
        } else if (clocks.stream().noneMatch(LockstepClock::isRunning)) {
            clocks.forEach(clock -> clock.simulator().dismiss(""));
            loop.outcome().complete(true);
        }
    }

    /**
     * Aborts the run. Frames that were already sent are still transmitted, so that the capture shows what led to the
     * failure.
     */
    void fail(String reason) {
        String message = "the lockstep run ended at " + seconds() + ": " + reason;
        clocks.forEach(clock -> clock.simulator().abort(message));
        runHeld();
        loop.outcome().completeExceptionally(new IOException(message));
    }

    private boolean isAnyoneHoldingUp() {
        for (int i = 0; i < clocks.size(); i++) {
            if (clocks.get(i).holdsOthersUp()) {
                return true;
            }
        }
        return false;
    }

    private void runHeld() {
        held.sort(FAIR_ORDER);
        for (int i = 0; i < held.size(); i++) {
            held.get(i).action().accept(held.get(i).timeNanos());
        }
        held.clear();
    }

    /** Runs the links up to the first time at which any simulator can act, which a delivery may bring forward. */
    private long runLinksToFirstAct() {
        while (true) {
            long actNanos = TimedQueue.NEVER;
            for (int i = 0; i < clocks.size(); i++) {
                actNanos = Math.min(actNanos, clocks.get(i).earliestNanos());
            }
            long eventNanos = nextEventNanos();
            if (eventNanos >= actNanos
                    || (actNanos == TimedQueue.NEVER
                            && relays.stream().allMatch(relay -> relay.engine().isDrained()))) {
                return actNanos;
            }
            for (int i = 0; i < relays.size(); i++) {
                if (relays.get(i).engine().nextEventNanos() == eventNanos) {
                    relays.get(i).advance(eventNanos);
                }
            }
        }
    }

    private long nextEventNanos() {
        long eventNanos = TimedQueue.NEVER;
        for (int i = 0; i < relays.size(); i++) {
            eventNanos = Math.min(eventNanos, relays.get(i).engine().nextEventNanos());
        }
        return eventNanos;
    }

    private boolean isAlone() {
        return clocks.size() == 1 && unclaimed.isEmpty();
    }

    private boolean hasOpenHorizon() {
        return isAlone() && clocks.get(0).hasOpenHorizon();
    }

    private void grantUpTo(long horizonNanos) {
        for (int i = 0; i < relays.size(); i++) {
            relays.get(i).deliverAhead(horizonNanos);
        }
        for (int i = 0; i < clocks.size(); i++) {
            clocks.get(i).grantIfBusy(horizonNanos);
        }
    }

    private void warnIfStalled() {
        String whom = Stream.concat(
                        unclaimed.stream()
                                .map(station -> "a simulator to play the station '" + station.name() + "' on "
                                        + station.address()),
                        clocks.stream().filter(LockstepClock::holdsOthersUp).map(LockstepClock::name))
                .collect(Collectors.joining(", and for "));
        String warning = "the lockstep run waits at " + seconds() + " for " + whom + ".";
        if (windows == windowsAtLastCheck
                && !hasOpenHorizon()
                && !whom.isEmpty()
                && !warning.equals(lastWarning)
                && !loop.outcome().isDone()) {
            lastWarning = warning;
            warnings.accept(warning);
            clocks.stream()
                    .filter(clock -> !clock.isRunning())
                    .forEach(clock -> clock.simulator().notice(warning));
        }
        windowsAtLastCheck = windows;
    }

    private String seconds() {
        return BigDecimal.valueOf(nowNanos, 9).stripTrailingZeros().toPlainString() + " s";
    }
}
