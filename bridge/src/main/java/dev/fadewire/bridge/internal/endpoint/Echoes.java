package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Knows an injected frame when it comes back. The kernel never shows a socket what it has sent itself, but a wireless
 * driver reports each transmission to all monitors as a received frame with TX flags. By then it may have set the duration,
 * the sequence number and the retry flag, so those are not compared.
 */
final class Echoes {
    private static final int MOST_EXPECTED = 4096;

    private record Fingerprint(
            int typeSubtype, Optional<MacAddress> receiver, Optional<MacAddress> transmitter, int bodyCrc) {}

    /** The oldest comes first. */
    private final Map<Fingerprint, Integer> expected = new LinkedHashMap<>();

    void expect(ByteBuffer injected) {
        fingerprint(injected, radio -> true).ifPresent(print -> expected.merge(print, 1, Integer::sum));
        if (expected.size() > MOST_EXPECTED) {
            expected.remove(expected.keySet().iterator().next());
        }
    }

    boolean isEcho(ByteBuffer captured) {
        Optional<Fingerprint> print = fingerprint(captured, header -> header.has(RadiotapField.TX_FLAGS))
                .filter(expected::containsKey);
        print.ifPresent(known -> expected.computeIfPresent(known, (same, count) -> count == 1 ? null : count - 1));
        return print.isPresent();
    }

    private static Optional<Fingerprint> fingerprint(ByteBuffer bytes, Predicate<Radiotap> matters) {
        try {
            RadioFrame radio = RadioFrame.find(LinkType.RADIOTAP, bytes).orElseThrow();
            if (!matters.test(radio.radiotap().orElseThrow())) {
                return Optional.empty();
            }
            Dot11Frame frame = radio.frame();
            return Optional.of(
                    new Fingerprint(frame.typeSubtype(), frame.receiver(), frame.transmitter(), Fcs.of(frame.body())));
        } catch (FormatException e) {
            return Optional.empty();
        }
    }
}
