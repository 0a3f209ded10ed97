package dev.fadewire.emulator.internal.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.serializers.internal.NetworkView;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameFilterTest {
    private static final List<String> FRAMES = List.of(
            // 0: ARP from 192.0.2.1 for 192.0.2.2
            "0806 0001080006040001 020000000001 c0000201 000000000000 c0000202",
            // 1: TCP from 192.0.2.1 port 40000 to 10.1.2.3 port 22, behind a VLAN tag
            "8100 0005 0800 4500002800004000 40060000 c0000201 0a010203 9c400016",
            // 2: a later fragment of UDP, whose bytes only look like port 22
            "0800 4500002800000001 40110000 c0000202 c0000201 00160016",
            // 3: UDP from fd00::1 port 53, behind hop-by-hop options
            "86dd 60000000 00100040 fd000000000000000000000000000001 fd000000000000000000000000000002 1100000000000000 00351388",
            // 4: cut off
            "0800 45");

    @ParameterizedTest
    @CsvSource({
        "arp, 0",
        "NOT arp and not tcp port 22, 234",
        "port 22, 1",
        "udp, 23",
        "src port 53 or dst port 53, 3",
        "host 192.0.2.1, 012",
        "dst net 10.0.0.0/15, 1",
        "dst net 10.0.0.0/16, ''",
        "src fd00::/8, 3",
        "arp or ip and tcp, 1",
        "arp or (ip and tcp), 01",
        "!ip6&&portrange 20-30, 1"
    })
    void passes(String filter, String expected) {
        FrameFilter parsed = FrameFilter.parse(filter).orElseThrow();

        assertThat(IntStream.range(0, FRAMES.size())
                        .filter(i -> parsed.passes(view(i)))
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining()))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "tpc, tcp",
        "tcp udp, out of place",
        "(tcp, not closed",
        "port, ends too early",
        "host example.org, no IP address"
    })
    void refuses(String filter, String message) {
        assertThatThrownBy(() -> FrameFilter.parse(filter))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static NetworkView view(int index) {
        ByteBuffer frame =
                ByteBuffer.wrap(HexFormat.of().parseHex(FRAMES.get(index).replace(" ", "")));
        return new NetworkView().wrap(frame, 2, frame.getChar(0));
    }
}
