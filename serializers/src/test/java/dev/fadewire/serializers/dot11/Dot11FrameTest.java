package dev.fadewire.serializers.dot11;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Hex;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Dot11FrameTest {
    private static final MacAddress A1 = MacAddress.of("02:00:00:00:00:01");
    private static final MacAddress A2 = MacAddress.of("02:00:00:00:00:02");
    private static final MacAddress A3 = MacAddress.of("02:00:00:00:00:03");
    private static final MacAddress A4 = MacAddress.of("02:00:00:00:00:04");
    private static final String ADDRESSES = " 020000000001 020000000002 020000000003 ";

    @Test
    void beacon() throws FormatException {
        String hex = "8000 0000" + ADDRESSES + "7000  0102030405060708 6400 0104  0004 66616465  0301 06";
        ManagementFrame frame = (ManagementFrame) Dot11Frame.parse(Hex.bytes(hex));

        assertThat(frame.kind()).contains(FrameKind.BEACON);
        assertThat(frame.sequence()).hasValue(7);
        assertThat(frame.bssid()).isEqualTo(A3);
        assertThat(frame.ssid()).contains("fade");
        assertThat(frame.elements())
                .containsExactly(Element.ssid("fade"), new Element(Element.DS_PARAMETERS, Hex.bytes("06")));
        Dot11Builder built = Dot11Frame.builder(FrameKind.BEACON)
                .receiver(A1)
                .transmitter(A2)
                .address(3, A3)
                .sequence(7)
                .body(frame.fixedFields());
        frame.elements().forEach(built::append);
        assertThat(built.toBytes()).isEqualTo(Hex.array(hex));
    }

    @Test
    void anOverlongElementSpoilsOnlyTheElements() throws FormatException {
        ManagementFrame frame = (ManagementFrame) Dot11Frame.parse(Hex.bytes("4000 0000" + ADDRESSES + "0000 0009 66"));

        assertThat(frame.transmitter()).contains(A2);
        assertThatThrownBy(frame::elements)
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("element 0 needs 11");
    }

    @Test
    void protectedBodiesStayOpaque() throws FormatException {
        String rest = " 0000" + ADDRESSES + "0000 aaaa03000000 0800 ffff";

        assertThat(((DataFrame) Dot11Frame.parse(Hex.bytes("0840" + rest))).msdus())
                .isEmpty();
        assertThat(((ManagementFrame) Dot11Frame.parse(Hex.bytes("c040" + rest))).elements())
                .isEmpty();
    }

    @Test
    void controlFrames() throws FormatException {
        Dot11Frame ack = Dot11Frame.parse(Hex.bytes("d400 0000 020000000001"));
        Dot11Frame rts = Dot11Frame.parse(Hex.bytes("b400 2c01 020000000001 020000000002"));
        ControlFrame poll = (ControlFrame) Dot11Frame.parse(Hex.bytes("a410 05c0 020000000001 020000000002"));

        assertThat(ack.receiver()).contains(A1);
        assertThat(ack.transmitter()).isEmpty();
        assertThat(ack.sequence()).isEmpty();
        assertThat(rts.durationId()).hasValue(300);
        assertThat(rts.transmitter()).contains(A2);
        assertThat(poll.associationId()).hasValue(5);
        assertThat(poll.has(FrameFlag.POWER_MANAGEMENT)).isTrue();
    }

    @Test
    void blockAckWrapsAroundTheSequenceNumbers() throws FormatException {
        String hex = "9400 0000 020000000001 020000000002  0450 f0ff 0500000000000080";
        BlockAck ack =
                ((ControlFrame) Dot11Frame.parse(Hex.bytes(hex))).blockAck().orElseThrow();

        assertThat(ack.tid()).isEqualTo(5);
        assertThat(IntStream.range(0, 4096).filter(ack::acknowledges)).containsExactly(1, 62, 4095);
        assertThat(Dot11Frame.builder(FrameKind.BLOCK_ACK)
                        .receiver(A1)
                        .transmitter(A2)
                        .append(BlockAck.compressed(5, 4095, 1L << 63 | 5))
                        .toBytes())
                .isEqualTo(Hex.array(hex));
    }

    @ParameterizedTest
    @CsvSource({"00, 1, 2", "01, 3, 2", "02, 1, 3", "03, 3, 4"})
    void dataInEachAddressMode(String flags, int destination, int source) throws FormatException {
        String fourth = flags.equals("03") ? "020000000004" : "";
        DataFrame frame =
                (DataFrame) Dot11Frame.parse(Hex.bytes("08" + flags + "0000" + ADDRESSES + "0000" + fourth + "424203"));
        List<MacAddress> addresses = List.of(A1, A2, A3, A4);
        Msdu expected = new Msdu(addresses.get(destination - 1), addresses.get(source - 1), Hex.bytes("424203"));
        Msdu other = new Msdu(MacAddress.BROADCAST, A4, Hex.bytes("e0e003"));

        assertThat(frame.msdus()).containsExactly(expected);
        assertThat(data(frame.toBuilder().carry(other).toBytes()).msdus()).containsExactly(other);
    }

    @Test
    void amsduBehindQosAndHtControl() throws FormatException {
        String body = "020000000003 020000000004 0003 424203 000000  020000000004 020000000003 0001 ff";
        DataFrame frame = data(Hex.array("8880 0000" + ADDRESSES + "0000 8600 04030201" + body));
        List<Msdu> msdus = List.of(new Msdu(A3, A4, Hex.bytes("424203")), new Msdu(A4, A3, Hex.bytes("ff")));

        assertThat(frame.tid()).hasValue(6);
        assertThat(frame.htControl()).hasValue(0x01020304);
        assertThat(frame.msdus()).isEqualTo(msdus);
        assertThat(new Amsdu(msdus).toBytes()).isEqualTo(Hex.array(body));
    }

    @Test
    void fragmentsAreJoinedOnlyWhenNoneIsMissing() throws FormatException {
        Dot11Builder whole =
                Dot11Frame.builder(FrameKind.DATA).transmitter(A2).sequence(9).body(Hex.bytes("01020304050607"));
        List<byte[]> fragments = whole.toFragments(3);
        Defragmenter defragmenter = new Defragmenter();

        for (int index : new int[] {0, 2, 1, 1}) {
            assertThat(defragmenter.add(data(fragments.get(index)))).isEmpty();
        }
        assertThat(defragmenter.add(data(fragments.get(2))).orElseThrow().toBuilder()
                        .toBytes())
                .isEqualTo(whole.toBytes());
    }

    @Test
    void fcsIsTheCrc32OfItsCatalogueEntry() {
        assertThat(Fcs.of(US_ASCII.encode("12345"), US_ASCII.encode("6789"))).isEqualTo(0xcbf43926);
    }

    @Test
    void paddingIsNeitherBodyNorCheckedNorOnTheAir() throws FormatException {
        byte[] mpdu = Dot11Frame.builder(FrameKind.QOS_DATA)
                .body(Hex.bytes("424203"))
                .withFcs()
                .toBytes();
        ByteBuffer captured = ByteBuffer.allocate(9 + mpdu.length + 2)
                .put(Hex.array("00 00 0900 02000000 30"))
                .put(mpdu, 0, 26)
                .put(Hex.array("eeee"))
                .put(mpdu, 26, 7)
                .flip();
        RadioFrame whole = RadioFrame.find(LinkType.RADIOTAP, captured).orElseThrow();
        RadioFrame cut = RadioFrame.find(LinkType.RADIOTAP, captured.slice(0, 38), captured.limit())
                .orElseThrow();

        assertThat(whole.frame().body()).isEqualTo(Hex.bytes("424203"));
        assertThat(whole.fcs()).isEqualTo(Fcs.Status.GOOD);
        assertThat(cut.frame().body()).isEqualTo(Hex.bytes("42"));
        assertThat(cut.fcs()).isEqualTo(Fcs.Status.UNKNOWN);
        assertThat(cut.mpduBytes()).isEqualTo(whole.mpduBytes()).isEqualTo(mpdu.length);
    }

    private static DataFrame data(byte[] bytes) throws FormatException {
        return (DataFrame) Dot11Frame.parse(ByteBuffer.wrap(bytes));
    }
}
