package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.serializers.MacAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds a station that keeps starting inside another's frames. That is a violation if the two have acknowledged each other's
 * frames. Otherwise they may be hidden from each other, which a capture cannot show, so it is only pointed out.
 */
final class CarrierSenseRule {
    /** Fewer late starts than this are no habit. */
    private static final int FEWEST = 5;

    /** A station that senses nothing starts late as often as chance has it. One that loses the other in fades does so far less. */
    private static final double LEAST_SHARE_OF_CHANCE = 1 / 3.0;

    private record Senders(long late, long early) {}

    private record LateStart(ObservedFrame frame, ObservedFrame inside) {}

    private final Map<Senders, List<LateStart>> lateStarts = new LinkedHashMap<>();
    private final Map<Long, Integer> attempts = new HashMap<>();

    /** For each sender, the time in which a start would have been late for one of its frames. */
    private final Map<Long, Long> exposedNanos = new HashMap<>();

    private final long spanNanos;
    private final Set<Long> knownSenders;

    /** The frames must have start times and be sorted by them. The predicate selects those sent after carrier sensing. */
    CarrierSenseRule(List<ObservedFrame> frames, Predicate<ObservedFrame> contends, long toleranceNanos) {
        knownSenders = frames.stream()
                .filter(ObservedFrame::isReadable)
                .map(ObservedFrame::sender)
                .collect(Collectors.toSet());
        spanNanos = frames.isEmpty() ? 0 : frames.get(frames.size() - 1).endNanos() - frames.get(0).startNanos;
        long graceNanos = DcfConfig.LONG_SLOT_NANOS + toleranceNanos;
        long busyUntilNanos = Long.MIN_VALUE;
        ObservedFrame clear = null; // the frame on the air whose preamble nothing has hidden
        for (ObservedFrame frame : frames) {
            boolean isAttempt =
                    (contends.test(frame) || !frame.isReadable()) && senderOf(frame) != MacHeader.NO_ADDRESS;
            if (isAttempt) {
                attempts.merge(senderOf(frame), 1, Integer::sum);
            }
            if (frame.startNanos >= busyUntilNanos) {
                clear = senderOf(frame) == MacHeader.NO_ADDRESS ? null : frame;
                exposedNanos.merge(senderOf(frame), Math.max(0, frame.airtimeNanos() - graceNanos), Long::sum);
            } else if (clear != null && frame.startNanos - clear.startNanos <= graceNanos) {
                clear = null;
            } else if (clear != null
                    && isAttempt
                    && frame.startNanos < clear.endNanos() - toleranceNanos
                    && senderOf(frame) != senderOf(clear)) {
                lateStarts
                        .computeIfAbsent(new Senders(senderOf(frame), senderOf(clear)), first -> new ArrayList<>())
                        .add(new LateStart(frame, clear));
            }
            busyUntilNanos = Math.max(busyUntilNanos, frame.endNanos());
        }
    }

    /** Points out what it can in a capture whose timestamps nothing explains. Call it after all other rules. */
    static void hintAtCollisions(List<ObservedFrame> frames, Findings findings) {
        List<ObservedFrame> damaged = frames.stream()
                .filter(frame -> !frame.isIntact && frame.rate != null)
                .sorted(Comparator.comparingLong(frame -> frame.timestampNanos))
                .toList();
        damaged.forEach(frame -> frame.startNanos = frame.timestampNanos);
        new CarrierSenseRule(damaged, frame -> !frame.isResponse(), 0).report((one, other) -> false, findings);
    }

    void report(BiPredicate<Long, Long> hearEachOther, Findings findings) {
        List<List<LateStart>> unproven = new ArrayList<>();
        Set<Long> blamed = new HashSet<>();
        lateStarts.forEach((senders, starts) -> {
            if (starts.size() < FEWEST) {
                return;
            }
            double byChance = (double) attempts.getOrDefault(senders.late, 0)
                    * exposedNanos.getOrDefault(senders.early, 0L)
                    / spanNanos;
            if (hearEachOther.test(senders.late, senders.early) && starts.size() >= LEAST_SHARE_OF_CHANCE * byChance) {
                blamed.add(senders.late);
                findings.add(
                        starts.get(0).frame,
                        Rule.CARRIER_SENSE,
                        "starts of " + nameOf(senders.late) + " inside frames of " + nameOf(senders.early)
                                + ", which it can hear, such as inside frame " + starts.get(0).inside.number,
                        "none",
                        String.valueOf(starts.size()));
            } else {
                unproven.add(starts);
            }
        });
        unproven.removeIf(starts -> blamed.contains(senderOf(starts.get(0).frame)));
        unproven.stream()
                .max(Comparator.comparingInt(List::size))
                .map(starts -> starts.get(0))
                .ifPresent(first -> findings.point(
                        "senders keep starting inside each other's frames, "
                                + unproven.stream().mapToInt(List::size).sum() + " times in all, as "
                                + nameOf(senderOf(first.frame)) + " does with frame " + first.frame.number
                                + " inside frame " + first.inside.number + " of "
                                + nameOf(senderOf(first.inside))
                                + "; either they are hidden from each other, or they do not sense the carrier",
                        Rule.CARRIER_SENSE));
    }

    /** A collision often leaves the start of the earlier frame as it was. */
    private long senderOf(ObservedFrame frame) {
        return frame.isReadable() || !knownSenders.contains(frame.secondAddress) ? frame.sender() : frame.secondAddress;
    }

    private static String nameOf(long address) {
        return new MacAddress(address).toString();
    }
}
