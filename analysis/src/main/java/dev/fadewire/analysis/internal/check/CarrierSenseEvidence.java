package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.mac.MacHeader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a capture shows of who hears whom. A station that starts in the middle of another's frame does not hear it. */
final class CarrierSenseEvidence {
    private record Pair(long low, long high) {
        static Pair of(long a, long b) {
            return new Pair(Math.min(a, b), Math.max(a, b));
        }
    }

    private final Set<ObservedFrame> overlapped = new HashSet<>();

    /** For each pair, some frames of one that started within the other's. */
    private final Map<Pair, Set<ObservedFrame>> intrusions = new HashMap<>();

    private final Set<ObservedFrame> intruders = new HashSet<>();
    private final Set<Pair> talking = new HashSet<>();
    private final Set<Pair> addressing = new HashSet<>();

    /** Stations of an exchange that failed with nothing else on the air. */
    private final Set<Long> noisy = new HashSet<>();

    private final boolean lacksFrames;

    /** The frames are timed, and in the order of their starts. Those that contend have sensed the air first. */
    CarrierSenseEvidence(List<ObservedFrame> air, Predicate<ObservedFrame> contends, boolean lacksFrames) {
        this.lacksFrames = lacksFrames;
        List<ObservedFrame> onAir = new ArrayList<>();
        for (ObservedFrame frame : air) {
            onAir.removeIf(other -> other.endNanos() <= frame.startNanos);
            for (ObservedFrame other : onAir) {
                overlapped.add(other);
                overlapped.add(frame);
                if (frame.startNanos - other.startNanos > DcfOptions.SHORT_SLOT_NANOS
                        && (contends.test(frame) || !frame.isReadable())) {
                    intrusions
                            .computeIfAbsent(Pair.of(frame.sender(), other.sender()), pair -> new HashSet<>())
                            .add(frame);
                    intruders.add(frame);
                }
            }
            onAir.add(frame);
        }
        air.forEach(this::noteExchange);
    }

    /** Whether the sender of the suspect must have sensed the earlier frame. The suspect itself is no evidence. */
    boolean sensed(ObservedFrame suspect, ObservedFrame earlier) {
        if (earlier.sender() == suspect.sender()) {
            return true;
        }
        Pair pair = Pair.of(suspect.sender(), earlier.sender());
        // What got no answer may have met an unseen frame, and then its preamble may have gone unnoticed.
        boolean isUnanswered = earlier.partner == null && earlier.wantsAnswer();
        if (!earlier.isIntact
                || isUnanswered
                || overlapped.contains(earlier)
                || hasOther(intrusions.getOrDefault(pair, Set.of()), suspect)
                || (lacksFrames && suspect.header.isRetry())) {
            return false;
        }
        return talking.contains(pair)
                || (!lacksFrames
                        && (isOneCell(suspect) || (addressing.contains(pair) && !noisy.contains(suspect.sender()))));
    }

    /** Whether it must also have read it. */
    boolean read(ObservedFrame suspect, ObservedFrame earlier) {
        // An answer names no sender, so one to an unseen frame may be the suspect's own.
        boolean mayBeOwn = earlier.isResponse()
                && earlier.partner == null
                && addressing.contains(Pair.of(suspect.sender(), earlier.header.receiver()));
        return !mayBeOwn && sensed(suspect, earlier) && !lacksFrames && (isOneCell(suspect) || noisy.isEmpty());
    }

    private boolean isOneCell(ObservedFrame suspect) {
        return !hasOther(intruders, suspect);
    }

    private void noteExchange(ObservedFrame frame) {
        if (frame.wantsAnswer()) {
            Pair pair = Pair.of(frame.sender(), frame.header.receiver());
            addressing.add(pair);
            ObservedFrame answer = frame.partner;
            if (answer != null && answer.isIntact) {
                talking.add(pair);
            } else if (!overlapped.contains(answer == null ? frame : answer)) {
                noisy.addAll(List.of(pair.low, pair.high));
            }
        } else if (!frame.isReadable() && !overlapped.contains(frame)) {
            noisy.add(MacHeader.NOBODY);
        }
    }

    private static boolean hasOther(Set<ObservedFrame> frames, ObservedFrame suspect) {
        return frames.size() > (frames.contains(suspect) ? 1 : 0);
    }
}
