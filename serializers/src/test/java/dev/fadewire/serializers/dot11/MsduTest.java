package dev.fadewire.serializers.dot11;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Hex;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MsduTest {
    private static final String ADDRESSES = "020000000001 020000000002";

    @ParameterizedTest
    @CsvSource({
        "Ethernet II,   0800 4500,              aaaa03 000000 0800 4500",
        "IPX,           8137 ffff,              aaaa03 0000f8 8137 ffff",
        "AppleTalk ARP, 80f3 0001,              aaaa03 0000f8 80f3 0001",
        "VLAN,          8100 a005 0806 0001,    aaaa03 000000 8100 a005 0806 0001",
        "802.3,         0004 424203 00,         424203 00",
        "IPX in SNAP,   0009 aaaa03 000000 8137 ff, aaaa03 000000 8137 ff",
        "vendor SNAP,   0009 aaaa03 00000c 2000 01, aaaa03 00000c 2000 01"
    })
    void convertsBothWays(String kind, String afterAddresses, String llc) throws FormatException {
        Msdu msdu = Msdu.of(EthernetFrame.parse(Hex.bytes(ADDRESSES + afterAddresses)));

        assertThat(msdu.llc()).as(kind).isEqualTo(Hex.bytes(llc));
        assertThat(msdu.toEthernet().toBytes()).as(kind).isEqualTo(Hex.array(ADDRESSES + afterAddresses));
    }

    @Test
    void dropsThePaddingOf8023() throws FormatException {
        assertThat(Msdu.of(EthernetFrame.parse(Hex.bytes(ADDRESSES + "0003 424203" + "00".repeat(43))))
                        .llc())
                .isEqualTo(Hex.bytes("424203"));
    }

    @Test
    void readsStackedTags() throws FormatException {
        EthernetFrame frame = EthernetFrame.parse(Hex.bytes(ADDRESSES + "88a8 00c8 8100 a005 86dd 60"));

        assertThat(frame.tags()).extracting(VlanTag::id).containsExactly(200, 5);
        assertThat(frame.tags().get(1).priority()).isEqualTo(5);
        assertThat(frame.etherType()).hasValue(EthernetFrame.IPV6);
    }

    @Test
    void refusesAnLlcPayloadThatWouldLookLikeAType() {
        Msdu msdu = new Msdu(MacAddress.BROADCAST, MacAddress.BROADCAST, ByteBuffer.allocate(2048));

        assertThatThrownBy(msdu::toEthernet).isInstanceOf(FormatException.class);
    }
}
