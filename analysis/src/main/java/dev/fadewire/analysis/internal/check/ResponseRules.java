package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.serializers.MacAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An ACK or CTS follows its frame after a SIFS, and goes to that frame's sender. These rules also pair the two. */
final class ResponseRules {
    /** No other frame and its answer fit into less. */
    private static final long SHORTEST_DETOUR_NANOS = 100_000;

    /** So long, in a capture with no other sign of a frame lost or missed. */
    private static final long LATEST_IN_FLAWLESS_NANOS = 5_000_000;

    private final List<ObservedFrame> air;
    private final boolean isFlawless;
    private final long toleranceNanos;
    private final Findings notes;

    /** Each sender's frames with a sequence number, by their places in the air. */
    private final Map<Long, NavigableMap<Integer, ObservedFrame>> bySender = new HashMap<>();

    private final Set<Long> addressed = new HashSet<>();

    private ResponseRules(List<ObservedFrame> air, long toleranceNanos, Findings notes) {
        this.air = air;
        isFlawless = air.stream().allMatch(frame -> frame.isReadable() && !frame.header.isRetry())
                && IntStream.range(0, air.size())
                        .allMatch(i -> air.get(i).isResponse()
                                == (i > 0 && air.get(i - 1).wantsAnswer()));
        this.toleranceNanos = toleranceNanos;
        this.notes = notes;
    }

    /** Returns how many ACKs answer a frame that the capture lacks. */
    static int judge(List<ObservedFrame> air, long toleranceNanos, Findings notes) {
        if (toleranceNanos >= DcfOptions.SIFS_NANOS) {
            notes.skip(
                    "the clock is too coarse: it is good to " + Findings.micros(toleranceNanos) + " only",
                    Rule.ACK_EARLY);
        }
        return new ResponseRules(air, toleranceNanos, notes).judge();
    }

    /** Without times, an answer belongs to the frame just before it. */
    static void pairByOrder(List<ObservedFrame> air) {
        for (int i = 1; i < air.size(); i++) {
            if (air.get(i).isResponse()
                    && air.get(i - 1).asksFor(air.get(i))
                    && air.get(i - 1).header.transmitter() == air.get(i).header.receiver()) {
                pair(air.get(i - 1), air.get(i));
            }
        }
    }

    private int judge() {
        List<Integer> unpaired = new ArrayList<>();
        Map<Long, ObservedFrame> latestBySender = new HashMap<>();
        for (int i = 0; i < air.size(); i++) {
            ObservedFrame frame = air.get(i);
            ObservedFrame asked = frame.isResponse() ? latestBySender.get(frame.header.receiver()) : null;
            if (asked != null
                    && asked.asksFor(frame)
                    && asked.partner == null
                    && belongTogether(asked, frame, air.get(i - 1) == asked)) {
                pair(asked, frame);
            } else if (frame.isResponse()) {
                unpaired.add(i);
            } else {
                latestBySender.put(frame.header.transmitter(), frame);
                addressed.add(frame.header.receiver());
            }
            if (frame.header.carriesData()) {
                bySender.computeIfAbsent(frame.header.transmitter(), sender -> new TreeMap<>())
                        .put(i, frame);
            }
        }
        Map<Boolean, List<Integer>> byTiming =
                unpaired.stream().collect(Collectors.partitioningBy(this::followsAnotherOnTime));
        List<ObservedFrame> orphans = new ArrayList<>(
                requireNonNull(byTiming.get(false)).stream().map(air::get).toList());
        Set<Long> unheard =
                orphans.stream().map(orphan -> orphan.header.receiver()).collect(Collectors.toSet());
        for (int i : requireNonNull(byTiming.get(true))) {
            ObservedFrame asked = air.get(i - 1);
            long receiver = air.get(i).header.receiver();
            if (goesOnAfter(asked, i)
                    || !(unheard.contains(receiver) || mayHaveSentUnseen(receiver, i) || mayBeHidden(receiver, i))) {
                notes.add(
                        air.get(i),
                        Rule.ACK_ADDRESS,
                        "the receiver of the answer to frame " + asked.number,
                        new MacAddress(asked.header.transmitter()).toString(),
                        new MacAddress(receiver).toString());
                pair(asked, air.get(i));
            } else {
                orphans.add(air.get(i));
            }
        }
        boolean hasUnreadable = air.stream().anyMatch(frame -> !frame.isReadable());
        return (int) orphans.stream()
                .filter(orphan -> orphan.is(MacHeader.Kind.ACK) || hasUnreadable)
                .count();
    }

    private boolean belongTogether(ObservedFrame asked, ObservedFrame answer, boolean areAdjacent) {
        if (!asked.isTimed() || !answer.isTimed()) {
            return areAdjacent;
        }
        long gapNanos = answer.startNanos - asked.endNanos();
        String subject = "the gap after frame " + asked.number;
        if (gapNanos < asked.sifsNanos() - toleranceNanos && gapNanos > -asked.airtimeNanos()) {
            if (toleranceNanos < DcfOptions.SIFS_NANOS) {
                notes.add(
                        answer, Rule.ACK_EARLY, subject, Findings.micros(asked.sifsNanos()), Findings.micros(gapNanos));
            }
            return true;
        }
        if (gapNanos <= latestNanos(asked)) {
            return gapNanos >= 0;
        }
        // Any later, it may answer a retry that the capture lacks.
        if (areAdjacent
                && gapNanos
                        < Math.max(
                                isFlawless ? LATEST_IN_FLAWLESS_NANOS : SHORTEST_DETOUR_NANOS,
                                asked.airtimeNanos() + DcfOptions.USUAL.difsNanos() + DcfOptions.SIFS_NANOS)) {
            notes.add(answer, Rule.ACK_LATE, subject, Findings.micros(asked.sifsNanos()), Findings.micros(gapNanos));
            return true;
        }
        return false;
    }

    /** A slot is left for the way there and back; then the sender gives up. */
    private long latestNanos(ObservedFrame asked) {
        return asked.sifsNanos()
                + Math.max(DcfOptions.SHORT_SLOT_NANOS, toleranceNanos + DcfOptions.SHORT_SLOT_NANOS / 2);
    }

    private boolean followsAnotherOnTime(int index) {
        ObservedFrame answer = air.get(index);
        ObservedFrame asked = air.get(Math.max(0, index - 1));
        return index > 0
                && asked.isIntact
                && asked.asksFor(answer)
                && asked.partner == null
                && asked.isTimed()
                && answer.isTimed()
                && Math.abs(answer.startNanos - asked.endNanos() - asked.sifsNanos()) <= toleranceNanos
                && (index < 2
                        || !air.get(index - 2).isTimed()
                        || air.get(index - 2).endNanos() <= asked.startNanos);
    }

    /** Whether the sender of an RTS has taken this CTS for its own. */
    private boolean goesOnAfter(ObservedFrame asked, int index) {
        ObservedFrame next = air.get(Math.min(index + 1, air.size() - 1));
        return asked.is(MacHeader.Kind.RTS)
                && next.header.carriesData()
                && next.sender() == asked.sender()
                && next.isTimed()
                && next.startNanos - air.get(index).endNanos() <= latestNanos(asked);
    }

    /** A third station that others talk to may be out of the capture's earshot, unless the sender went on as if answered. */
    private boolean mayBeHidden(long station, int index) {
        ObservedFrame asked = air.get(index - 1);
        Map.Entry<Integer, ObservedFrame> next =
                bySender.getOrDefault(asked.sender(), new TreeMap<>()).higherEntry(index);
        return addressed.contains(station)
                && station != asked.header.receiver()
                && !bySender.containsKey(station)
                && (next == null || next.getValue().header.isRetry() || asked.is(MacHeader.Kind.RTS));
    }

    /** Two frames may have collided, with the capture taking one and the receiver the other. */
    private boolean mayHaveSentUnseen(long station, int index) {
        NavigableMap<Integer, ObservedFrame> own = bySender.get(station);
        if (own == null) {
            return false;
        }
        Map.Entry<Integer, ObservedFrame> before = own.lowerEntry(index);
        Map.Entry<Integer, ObservedFrame> after = own.higherEntry(index);
        return before == null
                || after == null
                || before.getValue().partner == null
                || air.get(index).is(MacHeader.Kind.CTS)
                || (after.getValue().header.sequenceNumber()
                                        - before.getValue().header.sequenceNumber()
                                & 0xfff)
                        != 1
                || after.getValue().header.isRetry();
    }

    private static void pair(ObservedFrame asked, ObservedFrame answer) {
        asked.partner = answer;
        answer.partner = asked;
    }
}
