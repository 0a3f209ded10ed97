package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bump in the wire: two veths in a middle namespace, with their offloads as they come. */
class InterfaceIT {
    @TempDir
    Path directory;

    private Host a;
    private Host middle;
    private Host b;

    @BeforeEach
    void wireHosts() {
        Needs.program("ping", "socat", "ethtool", "tcpdump");
        a = new Host().withoutIpv6();
        middle = new Host().withoutIpv6();
        b = new Host().withoutIpv6();
        wire("left", a, 1);
        wire("right", b, 2);
    }

    @AfterEach
    void removeHosts() {
        Stream.of(a, middle, b).filter(Objects::nonNull).forEach(Host::close);
    }

    @Test
    void tcpWorksThroughOffloadAndTheInterfacesStayAsTheyWere() throws IOException {
        String before = state();
        assertSuperFramesCross("192.0.2.2", 0.01);
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void tagsSurviveOneBroadcastGivesOneAndUdpSuperFramesAreCut() throws IOException {
        String tagged = "ffffffffffff020000000001" + "88a800c88100a005" + "88b5" + "0123456789".repeat(9) + "ab";
        Path frame = Files.write(directory.resolve("frame"), HexFormat.of().parseHex(tagged));
        Path data = Files.write(directory.resolve("data"), new byte[4500]);
        Path heard = directory.resolve("heard.pcap");
        Needs.program("tshark");
        try (Running link = link("--rate 10mbit --filter udp");
                Running tshark = Running.start(b.exec(), Shell.words("tshark -i eth0 -a duration:6 -w"), heard)) {
            tshark.awaitText("Capture started");
            a.run("socat", "-u", "OPEN:" + frame, "INTERFACE:eth0").ok();
            a.run("socat", "-u", "OPEN:" + data, "UDP4:192.0.2.2:9,setsockopt-int=17:103:1000")
                    .ok(); // UDP_SEGMENT
            tshark.await().ok();
            link.stop().ok();
        }

        assertThat(Tshark.fields(
                        heard,
                        "eth.dst == ff:ff:ff:ff:ff:ff && !arp",
                        "ieee8021ad.id",
                        "vlan.id",
                        "vlan.priority",
                        "data.data"))
                .containsExactly(List.of("200", "5", "5", tagged.substring(44)));
        JsonNode forward = summary().at("/links/0/forward");
        assertThat(forward.get("delivered").asInt() - forward.get("spared").asInt())
                .as("wire segments")
                .isEqualTo(5);
        // Segments that are due together leave as one super-frame again, so only their borders are certain.
        List<Integer> payloads = Tshark.column(heard, "udp && !icmp", "udp.length").stream()
                .map(length -> Integer.parseInt(length) - 8)
                .toList();
        assertThat(payloads.stream().mapToInt(Integer::intValue).sum()).isEqualTo(4500);
        assertThat(payloads.subList(0, payloads.size() - 1)).allMatch(bytes -> bytes % 1000 == 0);
        assertThat(b.run("grep", "^Udp:", "/proc/net/snmp").ok())
                .as("all came to a closed port, and none was damaged")
                .contains("Udp: 0 " + payloads.size() + " 0 ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"remote 192.0.2.%d dstport 4789", "remote 2001:db8::%d dstport 9999"})
    void superFramesInVxlanGetAFateForEachSegment(String tunnel) throws IOException {
        addIpv6();
        for (Host host : List.of(a, b)) {
            int own = host.equals(a) ? 1 : 2;
            host.ip("link add tunnel up type vxlan id 7 dev eth0 " + tunnel.formatted(3 - own));
            host.ip("address add 198.51.100." + own + "/24 dev tunnel");
        }
        assertSuperFramesCross("198.51.100.2", 0.01);
    }

    @Test
    void bigTcpGetsAFateForEachSegment() throws IOException {
        addIpv6();
        a.ip("link set eth0 gso_max_size 300000");
        try (Running longest = Running.start(middle.exec(), Shell.words("tcpdump -n -i left -s 100 -c 1 greater 70000"))
                .awaitText("listening")) {
            assertSuperFramesCross("[2001:db8::2]", 0.0005);
            longest.await().ok();
        }
    }

    @Test
    void theSegmentsOfASuperFrameAreHeldToTheMtuAsSingleFramesAre() throws IOException {
        middle.ip("link set right mtu 1000");
        Path data = Files.write(directory.resolve("data"), new byte[4800]);
        try (Running link = link("")) {
            a.run(Shell.words("ping -c 1 192.0.2.2")).ok();
            a.run("socat", "-u", "OPEN:" + data, "UDP4:192.0.2.2:9,setsockopt-int=17:103:1200")
                    .ok(); // UDP_SEGMENT

            assertThat(link.stop().err()).contains("its 1242 bytes do not fit the interface's MTU of 1000");
        }
        assertThat(summary().at("/lost/undeliverable").asInt()).isEqualTo(4);
    }

    @Test
    void codelMarksTcpThatTakesEcnAndTheFilterSparesPings() throws IOException {
        a.run("sh", "-c", "echo 1 >/proc/sys/net/ipv4/tcp_ecn").ok();
        try (Running link = link("--forward-channel loss:p=2% --ecn on --rate 50mbit --aqm codel --filter tcp")) {
            a.transferTo(b, "192.0.2.2", 5_000_000, directory);
            assertThat(a.run(Shell.words("ping -q -c 200 -i 0.002 192.0.2.2")).ok())
                    .contains("200 received");
            link.stop().ok();
        }

        assertThat(summary().get("marked").asInt())
                .isGreaterThan(30)
                .isGreaterThan(10 * summary().at("/lost/channel").asInt());
        assertThat(summary().get("spared").asInt()).isGreaterThanOrEqualTo(400);
        assertThat(b.run("nstat", "-az", "IpExtInCEPkts").ok()).containsPattern("CEPkts +[1-9]");
    }

    @Test
    void resumesAfterAnInterfaceWasDownAndAfterItWasDeleted() throws IOException {
        try (Running link = link("--delay 5ms")) {
            middle.ip("link set right down");
            link.awaitText("is down");
            middle.ip("link set right up");
            a.run(Shell.words("ping -c 1 -i 0.2 -w 20 192.0.2.2")).ok();

            middle.ip("link delete right");
            Shell.await("the second message", () -> link.err().lines().count() == 3);
            a.run(Shell.words("ping -c 2 -i 0.2 -W 0.2 192.0.2.2"));
            wire("right", b, 2);
            a.ip("neigh flush all");
            a.run(Shell.words("ping -c 1 -i 0.2 -w 20 192.0.2.2")).ok();

            assertThat(link.stop().err()).hasLineCount(3);
            assertThat(summary().at("/lost/undeliverable").asInt()).isGreaterThanOrEqualTo(2);
        }
    }

    @Test
    void startsAgainAfterSigkill() {
        String before = state();
        link("").close();

        assertThat(state()).isEqualTo(before);
        try (Running again = link("")) {
            a.run(Shell.words("ping -c 1 192.0.2.2")).ok();
            again.stop().ok();
        }
    }

    @Test
    void moreThanFitsIntoMemoryIsDroppedAndCountedApart() throws IOException {
        a.ip("neigh add 192.0.2.2 dev eth0 lladdr 02:00:00:00:00:02");
        try (Running link = Running.start(
                        "env",
                        "FADEWIRE_JAVA_OPTS=-Xmx64m",
                        Shell.LAUNCHER,
                        "link",
                        "iface:left@" + middle,
                        "iface:right@" + middle,
                        "--delay",
                        "1h",
                        "--summary",
                        directory.resolve("summary.json"))
                .awaitText("ready")) {
            a.run("sh", "-c", "head -c 200000000 /dev/zero | socat -u -b 1400 - UDP4-SENDTO:192.0.2.2:9")
                    .ok();
            assertThat(link.stop().err()).containsOnlyOnce("count as overload");
        }

        assertThat(summary().at("/lost/overload").asInt()).isPositive();
        assertThat(summary().get("inside").asInt()).isBetween(1000, 16_000_000 / 1400);
        assertThat(summary().get("received").asLong()
                        + summary().get("kernel_dropped").asLong())
                .isEqualTo(a.statistic("eth0", "tx_packets"));
    }

    private void assertSuperFramesCross(String address, double loss) throws IOException {
        try (Running link = link("--forward-channel loss:p=" + loss)) {
            a.transferTo(b, address, 30_000_000, directory);
            assertThat(link.stop().err()).doesNotContain("is lost");
        }

        JsonNode forward = summary().at("/links/0/forward");
        Frames.assertShare(
                forward.at("/lost/channel").asLong(), forward.get("received").asLong(), loss);
        assertThat(forward.get("received").asLong()).isGreaterThan(2 * a.statistic("eth0", "tx_packets"));
    }

    private void addIpv6() {
        for (Host host : List.of(a, b)) {
            host.run("sh", "-c", "echo 0 >/proc/sys/net/ipv6/conf/eth0/disable_ipv6")
                    .ok();
            host.ip("address add 2001:db8::" + (host.equals(a) ? 1 : 2) + "/64 dev eth0 nodad");
        }
    }

    private void wire(String name, Host host, int number) {
        middle.cable(name, host, "eth0");
        host.ip("address add 192.0.2." + number + "/24 dev eth0");
    }

    private String state() {
        return middle.ip("-details link show left")
                + middle.run("ethtool", "-k", "left").ok();
    }

    private Running link(String options) {
        return Running.fadewire(
                "link",
                "iface:left@" + middle,
                "iface:right@" + middle,
                Shell.words(options),
                "--seed",
                7,
                "--summary",
                directory.resolve("summary.json"));
    }

    private JsonNode summary() throws IOException {
        return Frames.summary(directory.resolve("summary.json"));
    }
}
