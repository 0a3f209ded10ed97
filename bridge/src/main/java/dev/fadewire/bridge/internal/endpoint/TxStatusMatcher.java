package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Recognises the TX status of an injected frame. A wireless driver shows each transmission to all monitors as a
 * received frame with TX flags. By then it may have set the duration, the sequence number, the retry flag and a
 * beacon's timestamp, so those are not compared.
 */
final class TxStatusMatcher {
    private static final int MOST_EXPECTED = 4096;
    private static final int TIMESTAMP_BYTES = 8;

    private record Fingerprint(
            int typeSubtype, Optional<MacAddress> receiver, Optional<MacAddress> transmitter, int bodyCrc) {}

    /** How many reports are outstanding for each fingerprint, oldest first. */
    private final Map<Fingerprint, Integer> expected = new LinkedHashMap<>();

    void expect(ByteBuffer injected) {
        try {
            RadioFrame radio = RadioFrame.find(LinkType.RADIOTAP, injected).orElseThrow();
            expected.merge(fingerprint(radio.frame(), 0), 1, Integer::sum);
            if (radio.hasFcs()) { // some kernels strip the FCS twice
                expected.merge(fingerprint(radio.frame(), Fcs.BYTES), 1, Integer::sum);
            }
        } catch (FormatException noFrame) {
            // A radio does not send a malformed frame, so no report will come.
        }
        while (expected.size() > MOST_EXPECTED) {
            expected.remove(expected.keySet().iterator().next());
        }
    }

    boolean isOwnTxStatus(ByteBuffer captured) {
        try {
            RadioFrame radio = RadioFrame.find(LinkType.RADIOTAP, captured).orElseThrow();
            if (!radio.radiotap().orElseThrow().has(RadiotapField.TX_FLAGS)) {
                return false;
            }
            Fingerprint print = fingerprint(radio.frame(), 0);
            boolean isExpected = expected.containsKey(print);
            expected.computeIfPresent(print, (same, count) -> count == 1 ? null : count - 1);
            return isExpected;
        } catch (FormatException noFrame) {
            return false;
        }
    }

    private static Fingerprint fingerprint(Dot11Frame frame, int bytesCut) {
        int end = Math.max(0, frame.body().limit() - bytesCut);
        int start =
                frame.is(FrameKind.BEACON) || frame.is(FrameKind.PROBE_RESPONSE) ? Math.min(TIMESTAMP_BYTES, end) : 0;
        return new Fingerprint(
                frame.typeSubtype(),
                frame.receiver(),
                frame.transmitter(),
                Fcs.of(frame.body().slice(start, end - start)));
    }
}
