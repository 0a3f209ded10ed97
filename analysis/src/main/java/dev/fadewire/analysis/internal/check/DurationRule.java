package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that a frame's duration field covers the rest of its exchange. */
final class DurationRule {
    private final boolean hasExactClock;
    private final Findings findings;

    private DurationRule(boolean hasExactClock, Findings findings) {
        this.hasExactClock = hasExactClock;
        this.findings = findings;
    }

    static void check(List<ObservedFrame> frames, boolean hasExactClock, Findings findings) {
        DurationRule rule = new DurationRule(hasExactClock, findings);
        if (frames.stream().allMatch(frame -> frame.rate == null)) {
            findings.skip("no frame has a rate of 802.11a, b or g, so airtimes are unknown", Rule.DURATION);
        }
        for (int i = 0; i < frames.size(); i++) {
            ObservedFrame frame = frames.get(i);
            if (frame.rate == null || frame.isFragment) {
                continue;
            }
            if (frame.is(MacHeader.Kind.DATA)) {
                rule.checkData(frame, frame.rate);
            } else if (frame.is(MacHeader.Kind.ACK)
                    && frame.partner != null
                    && !frame.partner.mayHoldTxop
                    && !frame.partner.isFragment) {
                rule.expect(frame, "an ACK", 0, remainingMicrosAfter(frame, frame.partner));
            } else if (frame.is(MacHeader.Kind.RTS) && frame.partner != null && frame.partner.rate != null) {
                rule.checkRtsCts(
                        frame,
                        frame.partner,
                        i + 2 < frames.size() && frames.get(i + 1) == frame.partner ? frames.get(i + 2) : null);
            }
        }
    }

    /**
     * Several values are accepted, because a sender cannot know the rate of the ACK, and a QoS station may reserve
     * more.
     */
    private void checkData(ObservedFrame frame, PhyRate rate) {
        int found = frame.header.durationMicros();
        if (frame.header.isForGroup()) {
            expect(frame, "a frame for a group", 0, frame.mayHoldTxop ? found : 0);
            return;
        }
        int[] possible = PhyRate.OF_802_11G.stream()
                .filter(other -> other.mbit() <= rate.mbit())
                .flatMapToInt(other -> Stream.of(true, false)
                        .mapToInt(isShort ->
                                micros(DcfConfig.SIFS_NANOS + other.airtimeNanos(DcfConfig.RESPONSE_BYTES, isShort))))
                .toArray();
        ObservedFrame ack = frame.partner;
        int expected =
                ack != null && ack.rate != null ? sifsPlusAirtimeMicros(ack) : micros(DcfConfig.responseNanos(rate));
        boolean knowsResponse =
                hasExactClock && ack != null && rate.controlRate().equals(ack.rate) && rate.isOfdm();
        boolean isPossible = frame.mayHoldTxop
                ? IntStream.of(possible).anyMatch(micros -> micros <= found)
                : !knowsResponse && IntStream.of(possible).anyMatch(micros -> micros == found);
        expect(frame, "a frame that wants an ACK", expected, isPossible ? found : expected);
    }

    private void checkRtsCts(ObservedFrame rts, ObservedFrame cts, @Nullable ObservedFrame data) {
        int needed = remainingMicrosAfter(cts, rts);
        if (hasExactClock
                && data != null
                && data.header.wantsAck()
                && data.header.transmitter() == rts.header.transmitter()
                && data.rate != null
                && !data.mayHoldTxop
                && !data.isFragment
                && data.startNanos - cts.endNanos() < 2 * cts.sifsNanos()) {
            ObservedFrame ack = data.partner;
            needed = sifsPlusAirtimeMicros(data)
                    + (ack != null && ack.rate != null ? sifsPlusAirtimeMicros(ack) : data.header.durationMicros());
            expect(
                    rts,
                    "an RTS",
                    sifsPlusAirtimeMicros(cts) + needed,
                    sifsPlusAirtimeMicros(cts) + sifsPlusAirtimeMicros(data) + data.header.durationMicros());
        }
        if (hasExactClock) {
            expect(cts, "a CTS", remainingMicrosAfter(cts, rts), needed);
        }
    }

    private void expect(ObservedFrame frame, String what, int expectedMicros, int alsoRightMicros) {
        int found = frame.header.durationMicros();
        if (found != expectedMicros && found != alsoRightMicros) {
            findings.add(frame, Rule.DURATION, "the duration field of " + what, expectedMicros + " us", found + " us");
        }
    }

    private static int remainingMicrosAfter(ObservedFrame response, ObservedFrame request) {
        return Math.max(0, request.header.durationMicros() - sifsPlusAirtimeMicros(response));
    }

    private static int sifsPlusAirtimeMicros(ObservedFrame frame) {
        return micros(frame.sifsNanos() + frame.airtimeNanos());
    }

    private static int micros(long nanos) {
        return (int) (nanos / 1000);
    }
}
