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
 */
final class Lockstep implements Driver {
    private static final long PATIENCE_MILLIS = 2000;

    /** Moves take nothing from the pool, so their number is bounded here. */
    private static final int MOST_HELD = 2_000_000;

    private record Held(long timeNanos, int stationOrder, LongConsumer action) {}

    private static final Comparator<Held> FAIR_ORDER =
            Comparator.comparingLong(Held::timeNanos).thenComparingInt(Held::stationOrder);

    private final Loop loop;
    private final PacketPool pool;
    private final Consumer<String> warnings;
    private final List<SimStation> unplayed;
    private final List<LockstepClock> seats = new ArrayList<>();
    private final List<Held> held = new ArrayList<>();
    private List<Relay> relays = List.of();
    private long lookaheadNanos;
    private long nowNanos;
    private long windows;
    private long windowsAtLastLook = -1;
    private String lastComplaint = "";

    Lockstep(Loop loop, List<SimStation> stations, PacketPool pool, Consumer<String> warnings) {
        this.loop = loop;
        this.pool = pool;
        this.warnings = warnings;
        unplayed = new ArrayList<>(stations);
    }

    /** Captures count from 1970, so that a run gives the same bytes whenever it is made. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // it ends with the loop
    public long start(List<Relay> newRelays) {
        relays = newRelays;
        lookaheadNanos =
                relays.stream().mapToLong(Relay::leastLatencyNanos).min().orElse(0);
        loop.executor()
                .scheduleWithFixedDelay(
                        () -> loop.guard(this::sayWhoIsAwaited), 0, PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
        return 0;
    }

    @Override
    public ClockMode mode() {
        return ClockMode.LOCKSTEP;
    }

    @Override
    public Seat join(Member member) {
        LockstepClock seat = new LockstepClock(this, member);
        seats.add(seat);
        unplayed.removeAll(member.stations());
        stepIfAllWait(); // for a newcomer that runs free, and so will never wait
        return seat;
    }

    @Override
    public boolean isSpent(SimStation station) {
        return !unplayed.contains(station);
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

    void stepIfAllWait() {
        if (!unplayed.isEmpty() || isAnyoneHoldingUp()) {
            return;
        }
        windows++;
        runHeld();
        long startNanos = runLinksToFirstAct();
        if (startNanos != TimedQueue.NEVER) {
            noteTime(startNanos);
            grantUpTo(startNanos + Math.max(1, lookaheadNanos));
        } else if (seats.stream().noneMatch(LockstepClock::isRunning)) {
            seats.forEach(seat -> seat.member().dismiss(""));
            loop.outcome().complete(true);
        }
    }

    /** What was sent before still goes on the air, so that the capture shows how it came to this. */
    void fail(String sentence) {
        String message = "the lockstep run ended at " + seconds() + ": " + sentence;
        seats.forEach(seat -> seat.member().abort(message));
        runHeld();
        loop.outcome().completeExceptionally(new IOException(message));
    }

    private boolean isAnyoneHoldingUp() {
        for (int i = 0; i < seats.size(); i++) {
            if (seats.get(i).holdsOthersUp()) {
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
            for (int i = 0; i < seats.size(); i++) {
                actNanos = Math.min(actNanos, seats.get(i).earliestNanos());
            }
            long eventNanos = TimedQueue.NEVER;
            for (int i = 0; i < relays.size(); i++) {
                eventNanos = Math.min(eventNanos, relays.get(i).engine().nextEventNanos());
            }
            if (eventNanos >= actNanos) {
                return actNanos;
            }
            for (int i = 0; i < relays.size(); i++) {
                if (relays.get(i).engine().nextEventNanos() == eventNanos) {
                    relays.get(i).advance(eventNanos);
                }
            }
        }
    }

    private void grantUpTo(long horizonNanos) {
        for (int i = 0; i < relays.size(); i++) {
            relays.get(i).deliverAhead(horizonNanos);
        }
        for (int i = 0; i < seats.size(); i++) {
            seats.get(i).grantIfBusy(horizonNanos);
        }
    }

    private void sayWhoIsAwaited() {
        String whom = Stream.concat(
                        unplayed.stream()
                                .map(station -> "a simulator to play the station '" + station.name() + "' on "
                                        + station.address()),
                        seats.stream().filter(LockstepClock::holdsOthersUp).map(LockstepClock::name))
                .collect(Collectors.joining(", and for "));
        String complaint = "the lockstep run waits at " + seconds() + " for " + whom + ".";
        if (windows == windowsAtLastLook
                && !whom.isEmpty()
                && !complaint.equals(lastComplaint)
                && !loop.outcome().isDone()) {
            lastComplaint = complaint;
            warnings.accept(complaint);
            seats.stream()
                    .filter(seat -> !seat.isRunning())
                    .forEach(seat -> seat.member().notice(complaint));
        }
        windowsAtLastLook = windows;
    }

    private String seconds() {
        return BigDecimal.valueOf(nowNanos, 9).stripTrailingZeros().toPlainString() + " s";
    }
}
