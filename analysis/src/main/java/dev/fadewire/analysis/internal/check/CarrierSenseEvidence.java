package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Infers from a capture which stations can hear each other, so that a hidden station is not blamed for failing to
 * defer. A station that starts in the middle of another's frame evidently does not hear it.
 */
final class CarrierSenseEvidence {
    private record Pair(long low, long high) {
        static Pair of(long a, long b) {
            return new Pair(Math.min(a, b), Math.max(a, b));
        }
    }

    private final Set<ObservedFrame> overlapped = new HashSet<>();

    /** For each pair of stations, the frames that one of them started in the middle of a frame of the other. */
    private final Map<Pair, Set<ObservedFrame>> lateStartsByPair = new HashMap<>();

    private final Set<ObservedFrame> lateStarts = new HashSet<>();
    private final Set<Pair> acknowledgedPairs = new HashSet<>();
    private final Set<Pair> addressedPairs = new HashSet<>();

    /** The stations of exchanges that failed without a collision. They may miss other frames too. */
    private final Set<Long> lossyStations = new HashSet<>();

    private final boolean lacksFrames;

    /**
     * The frames must have start times and be sorted by them. The predicate selects those sent after carrier sensing.
     */
    CarrierSenseEvidence(List<ObservedFrame> frames, Predicate<ObservedFrame> contends, boolean lacksFrames) {
        this.lacksFrames = lacksFrames;
        List<ObservedFrame> onAir = new ArrayList<>();
        for (ObservedFrame frame : frames) {
            onAir.removeIf(other -> other.endNanos() <= frame.startNanos);
            for (ObservedFrame other : onAir) {
                overlapped.add(other);
                overlapped.add(frame);
                if (frame.startNanos - other.startNanos > DcfConfig.SHORT_SLOT_NANOS
                        && (contends.test(frame) || !frame.isReadable())) {
                    lateStartsByPair
                            .computeIfAbsent(Pair.of(frame.sender(), other.sender()), pair -> new HashSet<>())
                            .add(frame);
                    lateStarts.add(frame);
                }
            }
            onAir.add(frame);
        }
        frames.forEach(this::noteExchange);
    }

    /**
     * Whether the sender of the suspect frame must have sensed the earlier frame. The suspect frame is left out of the
     * evidence, or every violation would excuse itself.
     */
    boolean mustHaveSensed(ObservedFrame suspect, ObservedFrame earlier) {
        if (earlier.sender() == suspect.sender()) {
            return true;
        }
        Pair pair = Pair.of(suspect.sender(), earlier.sender());
        // An unanswered frame may have collided with one that the capture missed, so others may not have detected its
        // preamble.
        boolean isUnanswered = earlier.partner == null && earlier.expectsResponse();
        if (!earlier.isIntact
                || isUnanswered
                || overlapped.contains(earlier)
                || hasOther(lateStartsByPair.getOrDefault(pair, Set.of()), suspect)
                || (lacksFrames && suspect.header.isRetry())) {
            return false;
        }
        return acknowledgedPairs.contains(pair)
                || (!lacksFrames
                        && (isOneCell(suspect)
                                || (addressedPairs.contains(pair) && !lossyStations.contains(suspect.sender()))));
    }

    /** Whether the sender of the suspect frame must also have decoded the earlier frame, and so have set its NAV. */
    boolean mustHaveDecoded(ObservedFrame suspect, ObservedFrame earlier) {
        // An ACK or CTS has no transmitter address, so an unpaired one may have come from the suspect's own sender.
        boolean mayBeOwn = earlier.isResponse()
                && earlier.partner == null
                && addressedPairs.contains(Pair.of(suspect.sender(), earlier.header.receiver()));
        return !mayBeOwn
                && mustHaveSensed(suspect, earlier)
                && !lacksFrames
                && (isOneCell(suspect) || lossyStations.isEmpty());
    }

    boolean haveAcknowledged(long one, long other) {
        return acknowledgedPairs.contains(Pair.of(one, other));
    }

    private boolean isOneCell(ObservedFrame suspect) {
        return !hasOther(lateStarts, suspect);
    }

    private void noteExchange(ObservedFrame frame) {
        if (frame.expectsResponse()) {
            Pair pair = Pair.of(frame.sender(), frame.header.receiver());
            addressedPairs.add(pair);
            ObservedFrame response = frame.partner;
            if (response != null && response.isIntact) {
                acknowledgedPairs.add(pair);
            } else if (!overlapped.contains(response == null ? frame : response)) {
                lossyStations.addAll(List.of(pair.low, pair.high));
            }
        } else if (!frame.isReadable() && !overlapped.contains(frame)) {
            lossyStations.add(MacHeader.NO_ADDRESS);
        }
    }

    private static boolean hasOther(Set<ObservedFrame> frames, ObservedFrame suspect) {
        return frames.size() > (frames.contains(suspect) ? 1 : 0);
    }
}
