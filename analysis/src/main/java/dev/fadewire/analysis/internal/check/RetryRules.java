package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfConfig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks that a retransmission has the retry bit set and keeps its sequence number. */
final class RetryRules {
    /** Equal frames that lie further apart than this are separate frames, since no MAC retries for so long. */
    private static final long LONGEST_RETRY_NANOS = 1_000_000_000;

    /** No MAC drops a frame after fewer attempts than this. */
    private static final int FEWEST_ATTEMPTS = 4;

    private record Flow(long sender, long receiver, int typeSubtype, int tid) {}

    private static final class FlowHistory {
        final List<ObservedFrame[]> renumbered = new ArrayList<>();

        @Nullable
        ObservedFrame latest;

        int attempts;
        boolean repeatsBodies;
        boolean lacksAcks;
        boolean hasAcks;
    }

    private final Map<Flow, FlowHistory> flows = new HashMap<>();

    /** For each frame length, the number of the latest frame of that length that could not be decoded. */
    private final Map<Integer, Long> unreadable = new HashMap<>();

    private final Findings findings;
    private int unexplained;

    private RetryRules(Findings findings) {
        this.findings = findings;
    }

    /** Returns how many retries have a first attempt that the capture lacks. */
    static int check(List<ObservedFrame> frames, Findings findings) {
        RetryRules rules = new RetryRules(findings);
        frames.forEach(rules::add);
        rules.flows.values().forEach(rules::conclude);
        return rules.unexplained;
    }

    private void add(ObservedFrame frame) {
        if (!frame.isReadable()) {
            unreadable.put(frame.mpduBytes, frame.number);
        }
        if (!frame.header.wantsAck() || frame.isNewerPhy) {
            return;
        }
        FlowHistory history = flows.computeIfAbsent(
                new Flow(frame.header.transmitter(), frame.header.receiver(), frame.typeSubtype, frame.tid),
                flow -> new FlowHistory());
        ObservedFrame before = history.latest;
        history.latest = frame;
        history.hasAcks |= frame.partner != null;
        boolean isSameNumber = before != null && before.header.sequence() == frame.header.sequence();
        boolean isSameBody = before != null
                && frame.bodyCrc != 0
                && before.bodyCrc == frame.bodyCrc
                && !frame.isTxStatusReport
                && !before.isTxStatusReport
                && frame.timestampNanos - before.timestampNanos < LONGEST_RETRY_NANOS;
        if (before != null && isSameNumber) {
            if (isSameBody && !frame.header.isRetry()) {
                findings.add(
                        frame, Rule.RETRY_BIT, "the retry bit of a repeat of frame " + before.number, "set", "clear");
            }
        } else if (!frame.header.isRetry()) {
            history.repeatsBodies |= isSameBody;
            history.lacksAcks |= before != null
                    && before.partner == null
                    && history.attempts < FEWEST_ATTEMPTS
                    && !hidesFrameSince(before)
                    && !follows(before, history.renumbered);
        } else if (before != null && isSameBody && !hidesFrameSince(before)) {
            history.renumbered.add(new ObservedFrame[] {before, frame});
        } else {
            unexplained++;
        }
        history.attempts = isSameNumber ? history.attempts + 1 : 1;
    }

    /**
     * Reports the retries that changed their sequence number. A flow may send the same body again and again, so this is
     * a violation only if the earlier frame was certainly not acknowledged.
     */
    private void conclude(FlowHistory history) {
        boolean isSure = history.renumbered.stream().allMatch(RetryRules::startsUnanswered)
                && history.hasAcks
                && !(history.repeatsBodies && history.lacksAcks);
        for (ObservedFrame[] pair : history.renumbered) {

            if (isSure) {
                findings.add(
                        pair[1],
                        Rule.RETRY_SEQUENCE,
                        "the sequence number of a retry of frame " + pair[0].number,
                        Integer.toString(pair[0].header.sequenceNumber()),
                        Integer.toString(pair[1].header.sequenceNumber()));
            } else {
                unexplained++;
            }
        }
    }

    private static boolean startsUnanswered(ObservedFrame[] pair) {
        return pair[0].partner == null || !pair[0].partner.isIntact;
    }

    private static boolean follows(ObservedFrame frame, List<ObservedFrame[]> renumbered) {
        return !renumbered.isEmpty() && renumbered.get(renumbered.size() - 1)[1] == frame;
    }

    /** Whether a damaged frame after this one may have been its ACK, or the first attempt of the next frame. */
    private boolean hidesFrameSince(ObservedFrame frame) {
        return Math.max(
                        unreadable.getOrDefault(frame.mpduBytes, 0L),
                        unreadable.getOrDefault(DcfConfig.RESPONSE_BYTES, 0L))
                > frame.number;
    }
}
