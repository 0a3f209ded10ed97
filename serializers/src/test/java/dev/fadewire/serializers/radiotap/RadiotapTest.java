package dev.fadewire.serializers.radiotap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Hex;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadiotapTest {
    /** Flags, a pad byte, channel, signal, and a pad byte before the TX flags. */
    private static final String ALIGNED = "00 00 1200 2a800000  10 00 8509a000 c4 00 0800";

    @Test
    void readsAlignedFields() throws FormatException {
        Radiotap header = Radiotap.parse(Hex.bytes(ALIGNED + "d400").order(ByteOrder.LITTLE_ENDIAN));

        assertThat(header.length()).isEqualTo(18);
        assertThat(header.hasFlag(RadiotapFlags.FCS_AT_END)).isTrue();
        assertThat(header.frequencyMhz()).hasValue(2437);
        assertThat(header.signalDbm()).hasValue(-60);
        assertThat(header.get(RadiotapField.TX_FLAGS)).hasValue(RadiotapFlags.TX_NO_ACK);
        assertThat(header.rateMbit()).isEmpty();
        assertThat(header.payload()).isEqualTo(Hex.bytes("d400"));
    }

    @Test
    void buildsThemInAnyOrder() {
        RadiotapBuilder builder = Radiotap.builder()
                .set(RadiotapField.TX_FLAGS, RadiotapFlags.TX_NO_ACK)
                .set(RadiotapField.SIGNAL_DBM, -60)
                .set(RadiotapField.CHANNEL, 2437, RadiotapFlags.CHANNEL_2GHZ | RadiotapFlags.CHANNEL_CCK)
                .set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END);

        assertThat(builder.toBytes()).isEqualTo(Hex.array(ALIGNED));
    }

    @Test
    void findsStandardFieldsBehindAVendorNamespace() throws FormatException {
        Radiotap header =
                Radiotap.parse(Hex.bytes("00 00 1d00 200000c0 030000a0 20080000  c4 00 00112207 0300 aabbcc  be 01"));

        assertThat(header.namespaces()).hasSize(3);
        assertThat(header.namespaces().get(1))
                .isEqualTo(new VendorNamespace(0x001122, 7, List.of(3), Hex.bytes("aabbcc")));
        assertThat(((StandardNamespace) header.namespaces().get(2)).get(RadiotapField.SIGNAL_DBM, 0))
                .hasValue(-66);
        assertThat(header.signalDbm()).hasValue(-60);
    }

    @Test
    void readsTlvsAfterAllNamespaces() throws FormatException {
        Radiotap header =
                Radiotap.parse(Hex.bytes("00 00 1c00 020000b0 20000000  10 c4 0000  2200 0100 ff000000  2100 0000"));

        assertThat(header.tlvs()).containsExactly(new Tlv(34, Hex.bytes("ff")), new Tlv(33, Hex.bytes("")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00 00 1400 02000080 05000000  10 00 0102030405 06", // fields beyond bit 31
                "00 00 1600 02000080 010000a0 20000000  10 0102030405", // and a namespace after them
                "00 00 0d00 02000080 00000000  10", // an empty extension
                "00 00 0e00 0a000000  10 ee 8509a000", // padding that is not zero
                "00 00 0c00 02000000  10 aabbcc", // bytes that no bit announces
                "00 7f 0900 02000020  10", // a pad byte, and a switch that leads nowhere
                "00 00 0f00 00000040  00112207 0100 aa", // a vendor without a presence word
                "00 00 1000 00000010  e703 0100 ff000000" // an unknown TLV
            })
    void keepsWhatItDoesNotKnow(String hex) throws FormatException {
        assertThat(Radiotap.parse(Hex.bytes(hex)).toBuilder().toBytes()).isEqualTo(Hex.array(hex));
    }

    @Test
    void refusesAChangeThatWouldMisalignUnknownFields() throws FormatException {
        RadiotapBuilder builder = Radiotap.parse(Hex.bytes("00 00 1000 02000080 01000000 10 000102")).toBuilder();

        assertThat(builder.set(RadiotapField.FLAGS, 0x50).toBytes())
                .isEqualTo(Hex.array("00 00 1000 02000080 01000000 50 000102"));
        assertThatThrownBy(() -> builder.set(RadiotapField.RATE, 2).toBytes())
                .isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "01 00 0800 00000000, version is 1",
        "00 00 0900 00000000, needs 9 bytes",
        "00 00 0400 00000000, presence words",
        "00 00 0800 00000080, presence words",
        "00 00 0c00 01000000 00000000, these fields",
        "00 00 0e00 00000040 00112207ffff, vendor namespace",
        "00 00 0c00 00000010 2200ffff, TLV",
        "00 00 0800 00000060, two namespaces"
    })
    void saysWhatIsWrong(String hex, String message) {
        assertThatThrownBy(() -> Radiotap.parse(Hex.bytes(hex)))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(message);
    }

    @Test
    void refusesAValueThatDoesNotFit() {
        assertThatThrownBy(() -> Radiotap.builder().set(RadiotapField.RATE, 256))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Radiotap.builder().set(RadiotapField.CHANNEL, 2412))
                .hasMessageContaining("2 parts");
    }
}
