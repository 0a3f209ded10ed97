package dev.fadewire.cli.internal.inspect;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.ManagementFrame;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.CookedHeader;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The decoded fields of one frame, under the JSON keys of {@code inspect}. Absent fields have no key. */
public final class FrameFields {
    private static final int LONGEST_HEADER = 36;
    private static final Map<String, Integer> FIELD_ENDS = Map.of("ra", 10, "ta", 16, "seq", 24, "fragment", 24);

    private final Map<String, Object> values = new LinkedHashMap<>();

    private FrameFields() {}

    /** A malformed frame has what was read before the fault, and an {@code error}. */
    public static FrameFields of(CapturedFrame frame) {
        FrameFields fields = new FrameFields();
        try {
            fields.read(frame);
        } catch (FormatException e) {
            fields.values.put("error", Failures.reason(e));
        }
        return fields;
    }

    Map<String, Object> all() {
        return values;
    }

    Optional<Object> get(String key) {
        return Optional.ofNullable(values.get(key));
    }

    private void read(CapturedFrame frame) throws FormatException {
        Optional<RadioFrame> radio = RadioFrame.find(frame.linkType(), frame.data(), frame.originalLength());
        if (radio.isPresent()) {
            readRadio(radio.get(), Bytes.from(frame.data(), radio.get().offset()));
        } else if (frame.linkType() == LinkType.ETHERNET) {
            readEthernet(EthernetFrame.parse(frame.data()));
        } else if (LinkType.isLinuxCooked(frame.linkType())) {
            CookedHeader cooked = CookedHeader.parse(frame.linkType(), frame.data());
            values.put("kind", "Linux cooked");
            put("src", cooked.source());
            put("ethertype", cooked.etherType());
        } else if (LinkType.isRawIp(frame.linkType()) && frame.data().hasRemaining()) {
            values.put("kind", "IPv" + (Bytes.u8(frame.data(), 0) >> 4));
        }
    }

    private void readEthernet(EthernetFrame frame) throws FormatException {
        Optional<ByteBuffer> tunnelled = ArubaTunnel.unwrap(frame);
        if (tunnelled.isPresent()) {
            readDot11(Dot11Frame.parse(tunnelled.get()));
            return;
        }
        values.put("kind", "Ethernet");
        values.put("dst", frame.destination().toString());
        values.put("src", frame.source().toString());
        if (frame.tags().isEmpty()) {
            put("ethertype", frame.etherType());
        } else {
            values.put("ethertype", frame.tags().get(0).type());
            values.put("vlans", frame.tags().stream().map(VlanTag::id).toList());
            put("inner_ethertype", frame.etherType());
        }
    }

    private void readRadio(RadioFrame radio, ByteBuffer mpdu) throws FormatException {
        radio.rateMbit()
                .ifPresent(mbit ->
                        values.put("rate_mbit", new BigDecimal(Decimals.plain(Math.rint(mbit * 1e4) / 1e4))));
        put("frequency_mhz", radio.frequencyMhz());
        put("signal_dbm", radio.signalDbm());
        if (radio.fcs() != Fcs.Status.UNKNOWN) {
            values.put("fcs", radio.fcs() == Fcs.Status.GOOD ? "good" : "bad");
        }
        if (radio.radiotap()
                .filter(header -> header.has(RadiotapField.ZERO_LENGTH_PSDU))
                .isPresent()) {
            values.put("kind", "802.11 preamble without a frame");
            return;
        }
        Dot11Frame frame;
        try {
            frame = radio.frame();
        } catch (FormatException e) {
            readPartOfHeader(mpdu);
            throw e;
        }
        readDot11(frame);
    }

    /** Decodes a truncated header by padding it with zeros, and then removes the fields that lie in the padding. */
    private void readPartOfHeader(ByteBuffer part) throws FormatException {
        if (part.limit() >= 2) {
            readHeader(Dot11Frame.parse(ByteBuffer.wrap(Arrays.copyOf(Bytes.toArray(part), LONGEST_HEADER))));
            FIELD_ENDS.forEach(
                    (key, end) -> values.computeIfPresent(key, (same, value) -> end <= part.limit() ? value : null));
        }
    }

    private void readHeader(Dot11Frame frame) {
        if (frame.protocolVersion() != 0) {
            values.put("kind", "802.11 version " + frame.protocolVersion());
            return;
        }
        values.put(
                "kind",
                frame.kind().map(FrameKind::label).orElse(String.format("802.11 type 0x%02x", frame.typeSubtype())));
        values.put("type_subtype", frame.typeSubtype());
        put("ra", frame.receiver());
        // The second address of a CF-End is the BSSID, and Wireshark does not call it the transmitter.
        put("ta", frame.transmitter().filter(address -> !frame.is(FrameKind.CF_END)));
        put("seq", frame.sequence());
        put("fragment", frame.fragment());
        values.put("retry", frame.has(FrameFlag.RETRY));
        values.put("protected", frame.has(FrameFlag.PROTECTED));
    }

    private void readDot11(Dot11Frame frame) throws FormatException {
        readHeader(frame);
        if (frame instanceof ManagementFrame management) {
            put("ssid", management.ssid());
        } else if (frame instanceof DataFrame data) {
            data.msdus().stream().findFirst().ifPresent(msdu -> put("ethertype", msdu.etherType()));
        }
    }

    private void put(String key, OptionalInt value) {
        value.ifPresent(number -> values.put(key, number));
    }

    private void put(String key, Optional<?> value) {
        value.ifPresent(text -> values.put(key, text.toString()));
    }
}
