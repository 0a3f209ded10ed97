package dev.fadewire.serializers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.serializers.dot11.Amsdu;
import dev.fadewire.serializers.dot11.BlockAck;
import dev.fadewire.serializers.dot11.ControlFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Defragmenter;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Element;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.ManagementFrame;
import dev.fadewire.serializers.dot11.Msdu;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.StandardNamespace;
import dev.fadewire.serializers.radiotap.Tlv;
import dev.fadewire.serializers.radiotap.VendorNamespace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class HeaderPropertiesTest {
    /** For each field, its parts. All fit a signed byte, and so any part. */
    @Provide
    Arbitrary<List<Map<RadiotapField, List<Long>>>> namespaces() {
        return Arbitraries.maps(
                        Arbitraries.of(RadiotapField.class),
                        Arbitraries.longs().between(0, 127).list().ofSize(10))
                .ofMaxSize(12)
                .list()
                .ofMinSize(1)
                .ofMaxSize(3);
    }

    @Provide
    Arbitrary<byte[]> radiotapHeaders() {
        return Combinators.combine(
                        namespaces(), Arbitraries.bytes().array(byte[].class).ofMaxSize(9))
                .as(HeaderPropertiesTest::radiotap);
    }

    @Provide
    Arbitrary<byte[]> dot11Frames() {
        Arbitrary<Msdu> msdus = ethernetFrames().map(Msdu::of);
        Arbitrary<Writable> bodies = Arbitraries.oneOf(
                msdus.list().ofMaxSize(3).map(Amsdu::new),
                msdus.map(msdu -> Snap.of(0x0800, msdu.llc())),
                Arbitraries.strings().alpha().ofMaxLength(20).map(Element::ssid),
                Arbitraries.longs().map(bitmap -> BlockAck.compressed(1, 2, bitmap)));
        return Combinators.combine(
                        Arbitraries.of(FrameKind.class),
                        Arbitraries.of(FrameFlag.class).set().ofMaxSize(3),
                        Arbitraries.of(0, DataFrame.QOS_AMSDU),
                        bodies)
                .as((kind, flags, qos, body) -> {
                    Dot11Builder builder =
                            Dot11Frame.builder(kind).qosControl(qos).append(body);
                    flags.forEach(flag -> builder.flag(flag, true));
                    return builder.toBytes();
                });
    }

    @Provide
    Arbitrary<MacAddress> addresses() {
        return Arbitraries.longs().between(0, MacAddress.BROADCAST.bits()).map(MacAddress::new);
    }

    @Provide
    Arbitrary<EthernetFrame> ethernetFrames() {
        Arbitrary<VlanTag> tags = Combinators.combine(
                        Arbitraries.of(VlanTag.CUSTOMER, VlanTag.SERVICE),
                        Arbitraries.integers().between(0, 0xffff))
                .as(VlanTag::new);
        return Combinators.combine(
                        addresses(),
                        addresses(),
                        tags.list().ofMaxSize(2),
                        Arbitraries.oneOf(
                                        Arbitraries.of(0x8137, 0x80f3),
                                        Arbitraries.integers().between(0x600, 0xffff))
                                .filter(type -> !VlanTag.isAnnouncedBy(type)),
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(60).map(ByteBuffer::wrap))
                .as(EthernetFrame::new);
    }

    @Property
    void radiotapGivesBackWhatWasBuilt(
            @ForAll("namespaces") List<Map<RadiotapField, List<Long>>> namespaces, @ForAll @Size(max = 9) byte[] extra)
            throws FormatException {
        byte[] bytes = radiotap(namespaces, extra);
        Radiotap header = Radiotap.parse(ByteBuffer.wrap(bytes));

        for (int i = 0; i < namespaces.size(); i++) {
            StandardNamespace parsed = (StandardNamespace) header.namespaces().get(2 * i);
            for (RadiotapField field : RadiotapField.values()) {
                List<Long> parts = namespaces.get(i).get(field);
                for (int part = 0; part < field.parts(); part++) {
                    assertThat(parsed.get(field, part))
                            .isEqualTo(parts == null ? OptionalLong.empty() : OptionalLong.of(parts.get(part)));
                }
            }
            assertThat(header.namespaces().get(2 * i + 1)).isEqualTo(vendor(extra));
        }
        assertThat(header.tlvs()).containsExactly(new Tlv(34, ByteBuffer.wrap(extra)));
        assertThat(header.toBuilder().toBytes()).isEqualTo(bytes);
    }

    @Property
    void dot11GivesBackWhatWasBuilt(
            @ForAll FrameKind kind,
            @ForAll Set<FrameFlag> flags,
            @ForAll("addresses") MacAddress receiver,
            @ForAll @IntRange(max = 4095) int sequence,
            @ForAll @Size(max = 40) byte[] body)
            throws FormatException {
        Dot11Builder builder = Dot11Frame.builder(kind)
                .receiver(receiver)
                .durationId(sequence + 1)
                .sequence(sequence)
                .body(ByteBuffer.wrap(body));
        flags.forEach(flag -> builder.flag(flag, true));
        Dot11Frame frame = Dot11Frame.parse(ByteBuffer.wrap(builder.toBytes()));

        assertThat(frame.kind()).contains(kind);
        assertThat(Stream.of(FrameFlag.values()).filter(frame::has)).containsExactlyInAnyOrderElementsOf(flags);
        assertThat(frame.receiver()).contains(receiver);
        assertThat(frame.durationId()).hasValue(sequence + 1);
        assertThat(frame.sequence())
                .isEqualTo(frame instanceof ControlFrame ? OptionalInt.empty() : OptionalInt.of(sequence));
        assertThat(frame.body()).isEqualTo(ByteBuffer.wrap(body));
    }

    @Property(tries = 5000)
    void anyDot11FrameIsWrittenBackAsItWas(@ForAll long seed) throws FormatException {
        byte[] bytes = new byte[40];
        new Random(seed).nextBytes(bytes);
        bytes[0] &= (byte) (seed % 8 == 0 ? 0xff : 0xfc);

        assertThat(Dot11Frame.parse(ByteBuffer.wrap(bytes)).toBuilder().toBytes())
                .isEqualTo(bytes);
    }

    @Property
    void ethernetSurvivesItsBytesAndTheAir(@ForAll("ethernetFrames") EthernetFrame frame) throws FormatException {
        byte[] onAir = Dot11Frame.builder(FrameKind.DATA).carry(Msdu.of(frame)).toBytes();

        assertThat(EthernetFrame.parse(ByteBuffer.wrap(frame.toBytes()))).isEqualTo(frame);
        assertThat(((DataFrame) Dot11Frame.parse(ByteBuffer.wrap(onAir)))
                        .msdus()
                        .get(0)
                        .toEthernet())
                .isEqualTo(frame);
    }

    @Property(tries = 30_000)
    void harmGivesATypedError(
            @ForAll("radiotapHeaders") byte[] radiotap, @ForAll("dot11Frames") byte[] frame, @ForAll long seed)
            throws IOException {
        Map<Integer, byte[]> headers = Map.of(
                LinkType.RADIOTAP, radiotap,
                LinkType.DOT11, new byte[0],
                LinkType.PPI, Hex.array("0000 2000 69000000 0200 1400 0000000000000000 0100 6c00 8509 c000 0000 c4 a0"),
                LinkType.LINUX_COOKED, Hex.array("0000 0323 0000 0000000000000000 0004  0000 0900 02000000 30"),
                LinkType.LINUX_COOKED_V2,
                        Hex.array("0004 0000 00000001 0323 00 06 0200000000010000  0000 0900 02000000 30"));
        for (Map.Entry<Integer, byte[]> header : headers.entrySet()) {
            byte[] whole = ByteBuffer.allocate(header.getValue().length + frame.length)
                    .put(header.getValue())
                    .put(frame)
                    .array();
            ByteBuffer harmed = ByteBuffer.wrap(Fuzzing.to(whole, seed));

            Fuzzing.assertSurvives(
                    () -> readAllOf(RadioFrame.find(header.getKey(), harmed, seed % 2 == 0 ? whole.length : 0)));
            Fuzzing.assertSurvives(() -> EthernetFrame.parse(harmed).etherType());
        }
    }

    private static void readAllOf(Optional<RadioFrame> found) throws FormatException {
        if (found.isEmpty()) {
            return;
        }
        RadioFrame radio = found.get();
        assertThat(List.of(radio.rateMbit(), radio.frequencyMhz(), radio.signalDbm(), radio.fcs()))
                .doesNotContainNull();
        radio.radiotap()
                .ifPresent(header -> assertThat(header.toBuilder().toBytes()).hasSize(header.length()));
        Dot11Frame frame = radio.frame();
        assertThat(frame.toBuilder().length()).isLessThanOrEqualTo(radio.mpduBytes() - Fcs.BYTES);
        if (frame instanceof ManagementFrame management) {
            management.ssid();
        } else if (frame instanceof ControlFrame control) {
            control.transmitter();
            control.blockAck().ifPresent(ack -> ack.acknowledges(70));
        } else if (frame instanceof DataFrame data) {
            new Defragmenter().add(data);
            for (Msdu msdu : data.msdus()) {
                msdu.toEthernet();
            }
        }
    }

    private static byte[] radiotap(List<Map<RadiotapField, List<Long>>> namespaces, byte[] extra) {
        RadiotapBuilder builder = Radiotap.builder().add(new Tlv(34, ByteBuffer.wrap(extra)));
        for (int i = 0; i < namespaces.size(); i++) {
            if (i > 0) {
                builder.nextNamespace();
            }
            namespaces
                    .get(i)
                    .forEach((field, parts) -> builder.set(
                            field,
                            parts.stream()
                                    .limit(field.parts())
                                    .mapToLong(part -> part)
                                    .toArray()));
            builder.add(vendor(extra));
        }
        return builder.toBytes();
    }

    private static VendorNamespace vendor(byte[] data) {
        return new VendorNamespace(0x001122, 1, List.of(1, 2), ByteBuffer.wrap(data));
    }
}
