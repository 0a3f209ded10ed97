package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A frame that is sent again has the retry bit, and keeps its sequence number. */
final class RetryRules {
    /** Longer than any frame's retries take. */
    private static final long LONGEST_RETRY_NANOS = 1_000_000_000;

    /** No MAC gives a frame up after fewer attempts. */
    private static final int FEWEST_ATTEMPTS = 4;

    private record Flow(long sender, long receiver, int typeSubtype, int tid) {}

    /** One flow so far. */
    private static final class Past {
        final List<ObservedFrame[]> renumbered = new ArrayList<>();

        @Nullable
        ObservedFrame latest;

        int attempts;
        boolean repeatsBodies;
        boolean lacksAcks;
        boolean hasAcks;
    }

    private final Map<Flow, Past> flows = new HashMap<>();

    /** By length, the number of the latest frame that could not be read. */
    private final Map<Integer, Long> unreadable = new HashMap<>();

    private final Findings notes;
    private int unexplained;

    private RetryRules(Findings notes) {
        this.notes = notes;
    }

    /** Returns how many retries have a first attempt that the capture lacks. */
    static int judge(List<ObservedFrame> air, Findings notes) {
        RetryRules rules = new RetryRules(notes);
        air.forEach(rules::add);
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
        Past past = flows.computeIfAbsent(
                new Flow(frame.header.transmitter(), frame.header.receiver(), frame.typeSubtype, frame.tid),
                flow -> new Past());
        ObservedFrame before = past.latest;
        past.latest = frame;
        past.hasAcks |= frame.partner != null;
        boolean isSameNumber = before != null && before.header.sequence() == frame.header.sequence();
        boolean isSameBody = before != null
                && frame.bodyCrc != 0
                && before.bodyCrc == frame.bodyCrc
                && !frame.isEcho
                && !before.isEcho
                && frame.stampNanos - before.stampNanos < LONGEST_RETRY_NANOS;
        if (before != null && isSameNumber) {
            if (isSameBody && !frame.header.isRetry()) {
                notes.add(frame, Rule.RETRY_BIT, "the retry bit of a repeat of frame " + before.number, "set", "clear");
            }
        } else if (!frame.header.isRetry()) {
            past.repeatsBodies |= isSameBody;
            past.lacksAcks |= before != null
                    && before.partner == null
                    && past.attempts < FEWEST_ATTEMPTS
                    && !hidesFrameSince(before)
                    && !follows(before, past.renumbered);
        } else if (before != null && isSameBody && !hidesFrameSince(before)) {
            past.renumbered.add(new ObservedFrame[] {before, frame});
        } else {
            unexplained++;
        }
        past.attempts = isSameNumber ? past.attempts + 1 : 1;
    }

    /** Where all bodies are alike, a new number is wrong only if the frame before was surely not through. */
    private void conclude(Past past) {
        boolean isSure = past.renumbered.stream().allMatch(RetryRules::startsUnanswered)
                && past.hasAcks
                && !(past.repeatsBodies && past.lacksAcks);
        for (ObservedFrame[] pair : past.renumbered) {

            if (isSure) {
                notes.add(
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

    /** Whether a damaged frame since may have been its ACK, or the first attempt of the next. */
    private boolean hidesFrameSince(ObservedFrame frame) {
        return Math.max(
                        unreadable.getOrDefault(frame.mpduBytes, 0L),
                        unreadable.getOrDefault(DcfOptions.RESPONSE_BYTES, 0L))
                > frame.number;
    }
}
