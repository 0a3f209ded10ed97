package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.serializers.dot11.FrameKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks that a station which contends for the medium waits until it has been idle for a DIFS and the NAV has expired.
 */
final class ChannelAccessRules {
    private final DcfConfig options;
    private final long toleranceNanos;
    private final Findings findings;

    /** The frames that continue an exchange a SIFS after the previous frame, and so do not contend. */
    private final Set<ObservedFrame> continuing = new HashSet<>();

    /** The RTSs that were followed by their data frame. */
    private final Set<ObservedFrame> completedRts = new HashSet<>();

    private ChannelAccessRules(DcfConfig options, long toleranceNanos, Findings findings) {
        this.options = options;
        this.toleranceNanos = toleranceNanos;
        this.findings = findings;
    }

    static void check(
            List<ObservedFrame> frames,
            DcfConfig options,
            long toleranceNanos,
            boolean lacksFrames,
            Findings findings) {
        List<ObservedFrame> timed = frames.stream()
                .filter(ObservedFrame::isTimed)
                .sorted(Comparator.comparingLong(frame -> frame.startNanos))
                .toList();
        if (lacksFrames) {
            findings.skip(
                    "some frames are missing or unreadable, so a station may have missed a reservation unseen",
                    Rule.NAV);
        }
        new ChannelAccessRules(options, toleranceNanos, findings).check(timed, lacksFrames);
    }

    private void check(List<ObservedFrame> frames, boolean lacksFrames) {
        findContinuing(frames);
        CarrierSenseEvidence evidence = new CarrierSenseEvidence(frames, this::contends, lacksFrames);
        new CarrierSenseRule(frames, this::contends, toleranceNanos).report(evidence::haveAcknowledged, findings);
        List<ObservedFrame> recent = new ArrayList<>();
        for (ObservedFrame frame : frames) {
            boolean endsReservations = frame.typeSubtype == FrameKind.CF_END.typeSubtype()
                    || frame.typeSubtype == FrameKind.CF_END_ACK.typeSubtype();
            recent.removeIf(earlier ->
                    endsReservations || reservedUntilNanos(earlier) + 2 * options.difsNanos() < frame.startNanos);
            for (int i = contends(frame) ? recent.size() - 1 : -1; i >= 0; i--) {
                if (breaksRule(frame, recent.get(i), evidence)) {
                    break;
                }
            }
            recent.add(frame);
        }
    }

    private boolean breaksRule(ObservedFrame frame, ObservedFrame earlier, CarrierSenseEvidence evidence) {
        long gapNanos = frame.startNanos - earlier.endNanos();
        if (gapNanos < -toleranceNanos) {
            return false; // a collision, or a hidden station
        }
        boolean isThirdParty = frame.sender() != earlier.sender() && frame.sender() != earlier.header.receiver();
        // A station that retries may have missed the earlier frame because it was transmitting: either it collided with
        // that frame, or the frame is the capturing station's own, and that radio records nothing while it sends.
        boolean mayHaveBeenSending = (!earlier.isResponse() || (earlier.looksLocallySent && !frame.looksLocallySent))
                && (frame.is(MacHeader.Kind.RTS) || frame.header.isRetry());
        if (isThirdParty
                && !mayHaveBeenSending
                && frame.startNanos < reservedUntilNanos(earlier) - toleranceNanos
                && evidence.mustHaveDecoded(frame, earlier)) {
            findings.add(
                    frame,
                    Rule.NAV,
                    "the gap after frame " + earlier.number + ", which reserved the air",
                    "at least " + Findings.micros(reservedUntilNanos(earlier) - earlier.endNanos()),
                    Findings.micros(gapNanos));
            return true;
        }
        // Beacons and an access point's QoS frames may be sent after a PIFS, which is a SIFS and one slot.
        boolean hasPriority = frame.mayHoldTxop || frame.typeSubtype == FrameKind.BEACON.typeSubtype();
        long waitNanos = frame.signalExtensionNanos
                + (hasPriority ? DcfConfig.SIFS_NANOS + options.slotNanos() : options.difsNanos());
        if (gapNanos < waitNanos - toleranceNanos && evidence.mustHaveSensed(frame, earlier)) {
            findings.add(
                    frame,
                    Rule.DIFS,
                    "the gap after frame " + earlier.number,
                    "at least " + Findings.micros(waitNanos),
                    Findings.micros(gapNanos));
            return true;
        }
        return false;
    }

    /** When the NAV that a frame sets expires. After an RTS it is reset early if the data frame does not follow. */
    private long reservedUntilNanos(ObservedFrame frame) {
        long reservedNanos = 1000L * frame.header.durationMicros();
        boolean mayLapse = frame.is(MacHeader.Kind.RTS) && !completedRts.contains(frame);
        return frame.endNanos()
                + (mayLapse
                        ? Math.min(
                                reservedNanos,
                                DcfConfig.responseNanos(requireNonNull(frame.rate)) + options.difsNanos())
                        : reservedNanos);
    }

    private boolean contends(ObservedFrame frame) {
        return (frame.header.carriesData() || frame.is(MacHeader.Kind.RTS)) && !continuing.contains(frame);
    }

    private void findContinuing(List<ObservedFrame> frames) {
        Map<Long, ObservedFrame> latestResponses = new HashMap<>();
        Map<Long, ObservedFrame> latestFrames = new HashMap<>();
        for (ObservedFrame frame : frames) {
            if (frame.isResponse() || frame.typeSubtype == FrameKind.BLOCK_ACK.typeSubtype()) {
                latestResponses.put(frame.header.receiver(), frame);
                continue;
            }
            ObservedFrame response = latestResponses.get(frame.sender());
            ObservedFrame own = latestFrames.put(frame.sender(), frame);
            boolean mayBurst = frame.mayHoldTxop || (frame.header.sequence() & 0xf) != 0;
            if (own != null && own.is(MacHeader.Kind.RTS) && frame.header.carriesData()) {
                continuing.add(frame);
                completedRts.add(own);
            } else if ((response != null
                            && isJustAfter(frame, response)
                            && (mayBurst || response.is(MacHeader.Kind.CTS)))
                    || (own != null && mayBurst && isJustAfter(frame, own))) {
                continuing.add(frame);
            }
        }
    }

    private boolean isJustAfter(ObservedFrame frame, ObservedFrame earlier) {
        return frame.startNanos - earlier.endNanos()
                <= earlier.sifsNanos() + DcfConfig.SHORT_SLOT_NANOS + toleranceNanos;
    }
}
