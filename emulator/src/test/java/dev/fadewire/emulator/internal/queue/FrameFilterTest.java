package dev.fadewire.emulator.internal.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.options.filter.FilterParser;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a filter goes beyond libpcap, and what it refuses. FilterIT compares the rest with libpcap. */
class FrameFilterTest {
    private static final String IPV6_ADDRESSES = "fd000000000000000000000000000001 fd000000000000000000000000000002";
    private static final List<String> FRAMES = List.of(
            // 0: ARP from 192.0.2.1 for 192.0.2.2
            "0806 0001080006040001 020000000001 c0000201 000000000000 c0000202",
            // 1: TCP from 192.0.2.1 port 40000 to 10.1.2.3 port 22
            "0800 4500002800004000 40060000 c0000201 0a010203 9c400016",
            // 2: a later fragment of UDP, whose bytes only look like port 22
            "0800 4500002800000001 40110000 c0000202 c0000201 00160016",
            // 3: UDP from fd00::1 port 53, behind hop-by-hop options
            "86dd 60000000 00100040 " + IPV6_ADDRESSES + " 1100000000000000 00351388",
            // 4: cut off
            "0800 45");

    private record Hex(String text) implements Frame {
        @Override
        public int bytes() {
            return 12 + text.replace(" ", "").length() / 2;
        }

        @Override
        public int mpduBytes() {
            return bytes();
        }

        @Override
        public NetworkView network() {
            ByteBuffer frame = ByteBuffer.wrap(HexFormat.of().parseHex(text.replace(" ", "")));
            return new NetworkView().wrap(frame, 2, frame.getChar(0));
        }
    }

    private final Classifier classifier = new Classifier();
    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "arp, 0",
        "NOT arp and not tcp port 22, 234",
        "port 22, 1",
        "udp, 23",
        "src port 53 or dst port 53, 3",
        "host 192.0.2.1, 012",
        "tcp host 192.0.2.1, 1",
        "dst net 10.0.0.1/15, 1",
        "dst net 10.0.0.0/16, ''",
        "src fd00::/8, 3",
        "arp or ip and tcp, 1",
        "arp or (ip and tcp), 01",
        "!ip6&&portrange 20-30, 1",
        "ip port 20-30, 1"
    })
    void matches(String filter, String expected) {
        assertThat(matching(filter, FRAMES)).isEqualTo(expected);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void interleavedFragmentsFollowTheirFirst(boolean ipv6) {
        List<String> frames = List.of(
                fragment(ipv6, 1, 0, 5001),
                fragment(ipv6, 2, 0, 5002),
                fragment(ipv6, 2, 1, 5001),
                fragment(ipv6, 1, 1, 5002),
                fragment(ipv6, 1, 0, 5002),
                fragment(ipv6, 1, 1, 5001));

        assertThat(matching("udp port 5001", frames)).isEqualTo("03");
        assertThat(matching("not port 5001", frames)).isEqualTo("1245");
        assertThat(warnings).isEmpty();
    }

    @Test
    void fragmentsOutOfOrderStayTogetherAndThatIsSaid() {
        assertThat(matching("not port 22", List.of(fragment(false, 1, 1, 0), fragment(false, 1, 0, 22))))
                .isEqualTo("01");
        assertThat(warnings).singleElement().asString().contains("without seeing its ports");
    }

    @Test
    void aTagThatDecidesTheVerdictIsSaidOnce() {
        List<String> tagged = List.of("8100 0005" + FRAMES.get(1), "8100 0006" + FRAMES.get(1));

        assertThat(matching("port 22 or (vlan and port 22)", tagged)).isEqualTo("01");
        assertThat(matching("port 80", tagged)).isEmpty();
        assertThat(warnings).isEmpty();
        assertThat(matching("port 22", tagged)).isEmpty();
        assertThat(warnings).singleElement().asString().contains("spared", "vlan and");
    }

    @ParameterizedTest
    @CsvSource({
        "tpc, tcp",
        "tcp udp, out of place",
        "(tcp, not closed",
        "port, ends too early",
        "'', ends too early",
        "host example.org, no IP address",
        "tcp[13] & 2 != 0, single bytes",
        "tcp or 443, does not say what it is",
        "(port 80) or 443, does not say what it is",
        "port 80 or mpls, names no one port",
        "port 089, octal",
        "arp port 53, does not go with",
        "ip6 host 10.0.0.1, does not go with",
        "host ::ffff:10.0.0.1, does not go with",
        "ip broadcast, ip and broadcast",
        "ether proto 0x42, LLC",
        "ether host 10.0.0.1, no MAC address",
        "ether, needs more",
        "host 10.0.0.0 mask 255.0.0.0, out of place",
        "len + 4 > 100, unknown relation",
        "vlan 5000, out of range",
        "wlan host 02:00:00:00:00:01, unknown word"
    })
    void refuses(String filter, String message) {
        assertThatThrownBy(() -> FilterParser.parse(filter))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    /** A later fragment's payload starts with what only looks like the port. */
    private static String fragment(boolean ipv6, int id, int offset, int port) {
        return ipv6
                ? "86dd 60000000 00102c40 %s 1100%04x %08x 9c40%04x"
                        .formatted(IPV6_ADDRESSES, offset << 3 | 1, id, port)
                : "0800 4500001c %04x%04x 40110000 c0000201 c0000202 9c40%04x".formatted(id, 0x2000 | offset, port);
    }

    private String matching(String filter, List<String> frames) {
        FrameFilter parsed = FilterParser.parse(filter).orElseThrow();
        Classifier.Warnings collect = new Classifier.Warnings() {
            @Override
            public void warn(String sentence) {
                warnings.add(sentence);
            }
        };
        return IntStream.range(0, frames.size())
                .filter(i -> classifier.matches(parsed, new Hex(frames.get(i)), i, collect))
                .mapToObj(Integer::toString)
                .collect(Collectors.joining());
    }
}
