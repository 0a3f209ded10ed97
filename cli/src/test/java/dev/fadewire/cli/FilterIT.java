package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.bridge.End;
import dev.fadewire.bridge.VirtualLink;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.emulator.internal.options.text.IpNetwork;
import dev.fadewire.serializers.LinkType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random filters and frames, with libpcap's verdicts from tcpdump. */
class FilterIT {
    private static final List<String> MACS =
            List.of("02:00:00:00:00:01", "02:00:00:00:0a:02", "ff:ff:ff:ff:ff:ff", "01:00:5e:00:00:fb");
    private static final List<String> IPV4 =
            List.of("10.0.0.1", "10.1.2.3", "192.168.1.7", "224.0.0.251", "255.255.255.255");
    private static final List<String> IPV6 = List.of("fd00::1", "fd00:1::2", "2001:db8::7", "ff02::1");
    private static final List<Integer> PORTS = List.of(8, 22, 53, 80, 443, 5001);

    private final Random random = new Random(13);

    @TempDir
    Path directory;

    @Test
    void verdictsAreLibpcaps() throws IOException {
        Needs.program("tcpdump");
        List<byte[]> frames = IntStream.range(0, 600).mapToObj(this::frame).toList();
        Path capture = Frames.write(directory.resolve("frames.pcap"), LinkType.ETHERNET, frames);
        int telling = 0;
        for (int round = 0; round < 600; round++) {
            String filter = expression(2);
            // Without the optimiser, which refuses a filter that matches nothing.
            Shell.Result tcpdump = Shell.run(Shell.words("tcpdump -O -n -q -tt -r"), capture, filter);
            List<Integer> expected = tcpdump.ok()
                    .lines()
                    .filter(line -> line.startsWith("1700000000."))
                    .map(line -> Integer.parseInt(line.substring(11, 14)))
                    .toList();

            assertThat(impaired(filter, frames)).as(filter).isEqualTo(expected);
            telling += expected.isEmpty() || expected.size() == frames.size() ? 0 : 1;
        }
        assertThat(telling)
                .as("filters that match some frames and spare others")
                .isGreaterThan(400);
    }

    private static List<Integer> impaired(String filter, List<byte[]> frames) {
        VirtualLink link = new VirtualLink(Map.of("filter", filter, "outage", "on"));
        List<Integer> lost = new ArrayList<>();
        for (int i = 0; i < frames.size(); i++) {
            link.send(End.A, frames.get(i));
            if (link.counts(End.A).lost().get("outage") > lost.size()) {
                lost.add(i);
            }
        }
        return lost;
    }

    private String expression(int depth) {
        StringBuilder text = new StringBuilder(operand(depth));
        for (int more = random.nextInt(3); more > 0; more--) {
            text.append(pick(" and ", " or ", " or ", " || ", " && ")).append(operand(depth));
        }
        return text.toString();
    }

    private String operand(int depth) {
        return pick("", "", "", "not ", "!")
                + (depth > 0 && random.nextInt(5) == 0 ? "(" + expression(depth - 1) + ")" : primitive());
    }

    private String primitive() {
        String side = pick("", "", "src ", "dst ", "src or dst ", "src and dst ");
        return switch (random.nextInt(13)) {
            case 0, 1 ->
                pick(
                        "arp", "rarp", "ip", "ip6", "icmp", "icmp6", "igmp", "tcp", "udp", "sctp", "esp", "ah", "pim",
                        "vrrp");
            case 2 ->
                pick("", "tcp ", "udp ", "sctp ") + side + "port "
                        + values(() -> pick("22", "80", "443", "010", "0x35"));
            case 3 -> side + "port " + values(() -> pick("ssh", "domain", "http", "https"));
            case 4 -> pick("", "tcp ") + side + "portrange " + values(() -> pick("20-80", "443-53", "5001-6000"));
            case 5 -> pick("", "ip ", "arp ") + side + "host " + values(() -> pick(IPV4));
            case 6 ->
                pick("", "ip6 ")
                        + side
                        + pick(
                                "host " + values(() -> pick(IPV6)),
                                "net " + values(() -> pick("fd00::/16", "fd00::/17", "2001:db8::/32")));
            case 7 ->
                pick("", "ip ") + side + "net "
                        + values(() -> pick(
                                "10", "10.1", "192.168.1", "192.168/16", "10.0.0.0/15", "10.0.0.3 mask 255.0.0.3"));
            case 8 ->
                "ether " + pick("host ", "src ", "dst ", "src host ")
                        + values(() -> pick(pick(MACS), "2:0:0:0:a:2", "0200.0000.0001"));
            case 9 ->
                pick("broadcast", "multicast", "ether broadcast", "ether multicast", "ip multicast", "ip6 multicast");
            case 10 -> pick("less ", "greater ", "len > ", "len<=", "len != ", "len == ") + pick("100", "101", "0x80");
            case 11 -> pick("vlan", "vlan", "vlan 5", "vlan 100");
            default ->
                pick(
                        "ether proto " + values(() -> pick("0x88b5", "\\arp", "0x8100", "2048")),
                        pick("", "ip ", "ip6 ") + "proto " + values(() -> pick("17", "\\tcp", "47")));
        };
    }

    /** One value, or several behind the same qualifiers. */
    private String values(Supplier<String> value) {
        return switch (random.nextInt(8)) {
            case 0, 1 -> value.get() + " or " + value.get();
            case 2 -> value.get() + " and not " + value.get();
            case 3 -> "(" + value.get() + " or " + value.get() + ")";
            case 4 -> value.get() + " or (tcp) or " + value.get();
            default -> value.get();
        };
    }

    /** Long enough for any test, since libpcap gives up the whole filter where one reads past the end. */
    private byte[] frame(int number) {
        ByteBuffer frame = ByteBuffer.allocate(pick(List.of(99, 100, 101, 128, 1514)));
        frame.put(HexFormat.ofDelimiter(":").parseHex(pick(MACS) + ":" + pick(MACS)));
        for (int tags = pick(List.of(0, 0, 0, 1, 1, 2)); tags > 0; tags--) {
            frame.putShort((short) (int) pick(List.of(0x8100, 0x88a8, 0x9100)))
                    .putShort((short) (int) pick(List.of(5, 0xa005, 100)));
        }
        int type = pick(List.of(0x0800, 0x0800, 0x0800, 0x86dd, 0x86dd, 0x0806, 0x8035, 0x88b5));
        int protocol = pick(List.of(6, 6, 6, 17, 17, 17, 132, 1, 2, 47, 50, 51, 58, 103, 112));
        frame.putShort((short) type);
        if (type == 0x0800) {
            int options = 4 * random.nextInt(2);
            frame.put((byte) (0x45 + options / 4))
                    .put((byte) 0)
                    .putShort((short) 60)
                    .putInt(number << 16)
                    .putInt(64 << 24 | protocol << 16);
            frame.put(address(IPV4)).put(address(IPV4)).put(new byte[options]);
        } else if (type == 0x86dd) {
            frame.putInt(0x6000_0000)
                    .putInt(20 << 16 | protocol << 8 | 64)
                    .put(address(IPV6))
                    .put(address(IPV6));
        } else {
            frame.putLong(0x0001_0800_0604_0001L)
                    .put(new byte[6])
                    .put(address(IPV4))
                    .put(new byte[6])
                    .put(address(IPV4));
        }
        return frame.putInt(pick(PORTS) << 16 | pick(PORTS)).array();
    }

    private byte[] address(List<String> choices) {
        return IpNetwork.parse(pick(choices)).address().getAddress();
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
