package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.serializers.dot11.FrameKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A station that contends for the air waits for a DIFS of silence, and for the end of what others have reserved. */
final class ChannelAccessRules {
    private final DcfOptions options;
    private final long toleranceNanos;
    private final Findings notes;

    /** Frames that go on with an exchange, a SIFS after the one before. */
    private final Set<ObservedFrame> continuing = new HashSet<>();

    /** RTSs whose frame did follow. */
    private final Set<ObservedFrame> fulfilled = new HashSet<>();

    private ChannelAccessRules(DcfOptions options, long toleranceNanos, Findings notes) {
        this.options = options;
        this.toleranceNanos = toleranceNanos;
        this.notes = notes;
    }

    static void judge(
            List<ObservedFrame> air, DcfOptions options, long toleranceNanos, boolean lacksFrames, Findings notes) {
        List<ObservedFrame> timed = air.stream()
                .filter(ObservedFrame::isTimed)
                .sorted(Comparator.comparingLong(frame -> frame.startNanos))
                .toList();
        if (lacksFrames) {
            notes.skip(
                    "some frames are missing or unreadable, so a station may have missed a reservation unseen",
                    Rule.NAV);
        }
        new ChannelAccessRules(options, toleranceNanos, notes).judge(timed, lacksFrames);
    }

    private void judge(List<ObservedFrame> air, boolean lacksFrames) {
        findContinuing(air);
        CarrierSenseEvidence earshot = new CarrierSenseEvidence(air, this::contends, lacksFrames);
        List<ObservedFrame> recent = new ArrayList<>();
        for (ObservedFrame frame : air) {
            boolean endsReservations = frame.typeSubtype == FrameKind.CF_END.typeSubtype()
                    || frame.typeSubtype == FrameKind.CF_END_ACK.typeSubtype();
            recent.removeIf(earlier ->
                    endsReservations || reservedUntilNanos(earlier) + 2 * options.difsNanos() < frame.startNanos);
            for (int i = contends(frame) ? recent.size() - 1 : -1; i >= 0; i--) {
                if (breaksRule(frame, recent.get(i), earshot)) {
                    break;
                }
            }
            recent.add(frame);
        }
    }

    private boolean breaksRule(ObservedFrame frame, ObservedFrame earlier, CarrierSenseEvidence earshot) {
        long gapNanos = frame.startNanos - earlier.endNanos();
        if (gapNanos < -toleranceNanos) {
            return false; // a collision, or a station out of earshot
        }
        boolean isThirdParty = frame.sender() != earlier.sender() && frame.sender() != earlier.header.receiver();
        // A station that tries again may have been sending at the same time: with a request, or while the capture's own
        // station sent, and so was deaf to it.
        boolean mayHaveBeenSending = (!earlier.isResponse() || (earlier.looksSent && !frame.looksSent))
                && (frame.is(MacHeader.Kind.RTS) || frame.header.isRetry());
        if (isThirdParty
                && !mayHaveBeenSending
                && frame.startNanos < reservedUntilNanos(earlier) - toleranceNanos
                && earshot.read(frame, earlier)) {
            notes.add(
                    frame,
                    Rule.NAV,
                    "the gap after frame " + earlier.number + ", which reserved the air",
                    "at least " + Findings.micros(reservedUntilNanos(earlier) - earlier.endNanos()),
                    Findings.micros(gapNanos));
            return true;
        }
        // Beacons, and an access point's frames with QoS, need wait for one slot only.
        boolean hasPriority = frame.mayHoldTxop || frame.typeSubtype == FrameKind.BEACON.typeSubtype();
        long waitNanos =
                frame.shiftNanos + (hasPriority ? DcfOptions.SIFS_NANOS + options.slotNanos() : options.difsNanos());
        if (gapNanos < waitNanos - toleranceNanos && earshot.sensed(frame, earlier)) {
            notes.add(
                    frame,
                    Rule.DIFS,
                    "the gap after frame " + earlier.number,
                    "at least " + Findings.micros(waitNanos),
                    Findings.micros(gapNanos));
            return true;
        }
        return false;
    }

    /** What an RTS has reserved lapses if its frame does not follow. */
    private long reservedUntilNanos(ObservedFrame frame) {
        long reservedNanos = 1000L * frame.header.durationMicros();
        boolean mayLapse = frame.is(MacHeader.Kind.RTS) && !fulfilled.contains(frame);
        return frame.endNanos()
                + (mayLapse
                        ? Math.min(
                                reservedNanos,
                                DcfOptions.responseNanos(requireNonNull(frame.rate)) + options.difsNanos())
                        : reservedNanos);
    }

    private boolean contends(ObservedFrame frame) {
        return (frame.header.carriesData() || frame.is(MacHeader.Kind.RTS)) && !continuing.contains(frame);
    }

    private void findContinuing(List<ObservedFrame> air) {
        Map<Long, ObservedFrame> latestAnswers = new HashMap<>();
        Map<Long, ObservedFrame> latestFrames = new HashMap<>();
        for (ObservedFrame frame : air) {
            if (frame.isResponse() || frame.typeSubtype == FrameKind.BLOCK_ACK.typeSubtype()) {
                latestAnswers.put(frame.header.receiver(), frame);
                continue;
            }
            ObservedFrame answer = latestAnswers.get(frame.sender());
            ObservedFrame own = latestFrames.put(frame.sender(), frame);
            boolean mayBurst = frame.mayHoldTxop || (frame.header.sequence() & 0xf) != 0;
            if (own != null && own.is(MacHeader.Kind.RTS) && frame.header.carriesData()) {
                continuing.add(frame);
                fulfilled.add(own);
            } else if ((answer != null && isJustAfter(frame, answer) && (mayBurst || answer.is(MacHeader.Kind.CTS)))
                    || (own != null && mayBurst && isJustAfter(frame, own))) {
                continuing.add(frame);
            }
        }
    }

    private boolean isJustAfter(ObservedFrame frame, ObservedFrame earlier) {
        return frame.startNanos - earlier.endNanos()
                <= earlier.sifsNanos() + DcfOptions.SHORT_SLOT_NANOS + toleranceNanos;
    }
}
