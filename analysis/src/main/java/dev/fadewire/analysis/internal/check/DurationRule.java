package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A frame's duration field reserves the air for the rest of its exchange. */
final class DurationRule {
    private final boolean hasExactClock;
    private final Findings notes;

    private DurationRule(boolean hasExactClock, Findings notes) {
        this.hasExactClock = hasExactClock;
        this.notes = notes;
    }

    static void judge(List<ObservedFrame> air, boolean hasExactClock, Findings notes) {
        DurationRule rule = new DurationRule(hasExactClock, notes);
        if (air.stream().allMatch(frame -> frame.rate == null)) {
            notes.skip("no frame has a rate of 802.11a, b or g, so airtimes are unknown", Rule.DURATION);
        }
        for (int i = 0; i < air.size(); i++) {
            ObservedFrame frame = air.get(i);
            if (frame.rate == null || frame.isFragment) {
                continue;
            }
            if (frame.is(MacHeader.Kind.DATA)) {
                rule.judgeData(frame, frame.rate);
            } else if (frame.is(MacHeader.Kind.ACK)
                    && frame.partner != null
                    && !frame.partner.mayHoldTxop
                    && !frame.partner.isFragment) {
                rule.expect(frame, "an ACK", 0, leftAfter(frame, frame.partner));
            } else if (frame.is(MacHeader.Kind.RTS) && frame.partner != null && frame.partner.rate != null) {
                rule.judgeHandshake(
                        frame,
                        frame.partner,
                        i + 2 < air.size() && air.get(i + 1) == frame.partner ? air.get(i + 2) : null);
            }
        }
    }

    /** A sender can only guess at which rate it will be answered, and one with QoS may reserve more. */
    private void judgeData(ObservedFrame frame, PhyRate rate) {
        int found = frame.header.durationMicros();
        if (frame.header.isForGroup()) {
            expect(frame, "a frame for a group", 0, frame.mayHoldTxop ? found : 0);
            return;
        }
        int[] possible = Stream.of(PhyRate.values())
                .filter(other -> other.mbit() <= rate.mbit())
                .flatMapToInt(other -> Stream.of(true, false)
                        .mapToInt(isShort ->
                                micros(DcfOptions.SIFS_NANOS + other.airtimeNanos(DcfOptions.RESPONSE_BYTES, isShort))))
                .toArray();
        ObservedFrame ack = frame.partner;
        int expected = ack != null && ack.rate != null ? withGap(ack) : micros(DcfOptions.responseNanos(rate));
        boolean knowsAnswer = hasExactClock && ack != null && ack.rate == rate.controlRate() && rate.isOfdm();
        boolean isPossible = frame.mayHoldTxop
                ? IntStream.of(possible).anyMatch(micros -> micros <= found)
                : !knowsAnswer && IntStream.of(possible).anyMatch(micros -> micros == found);
        expect(frame, "a frame that wants an ACK", expected, isPossible ? found : expected);
    }

    private void judgeHandshake(ObservedFrame rts, ObservedFrame cts, @Nullable ObservedFrame data) {
        int needed = leftAfter(cts, rts);
        if (hasExactClock
                && data != null
                && data.header.wantsAck()
                && data.header.transmitter() == rts.header.transmitter()
                && data.rate != null
                && !data.mayHoldTxop
                && !data.isFragment
                && data.startNanos - cts.endNanos() < 2 * cts.sifsNanos()) {
            ObservedFrame ack = data.partner;
            needed = withGap(data) + (ack != null && ack.rate != null ? withGap(ack) : data.header.durationMicros());
            expect(rts, "an RTS", withGap(cts) + needed, withGap(cts) + withGap(data) + data.header.durationMicros());
        }
        if (hasExactClock) {
            expect(cts, "a CTS", leftAfter(cts, rts), needed);
        }
    }

    private void expect(ObservedFrame frame, String what, int expectedMicros, int alsoRightMicros) {
        int found = frame.header.durationMicros();
        if (found != expectedMicros && found != alsoRightMicros) {
            notes.add(frame, Rule.DURATION, "the duration field of " + what, expectedMicros + " us", found + " us");
        }
    }

    private static int leftAfter(ObservedFrame answer, ObservedFrame asked) {
        return Math.max(0, asked.header.durationMicros() - withGap(answer));
    }

    private static int withGap(ObservedFrame frame) {
        return micros(frame.sifsNanos() + frame.airtimeNanos());
    }

    private static int micros(long nanos) {
        return (int) (nanos / 1000);
    }
}
