package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real kernels talk through TUNs, to each other and to the other kinds of end. */
class TunIT {
    @TempDir
    Path directory;

    private Host a;
    private Host b;

    @BeforeEach
    void makeHosts() {
        Needs.program("ping", "socat");
        a = new Host();
        b = new Host();
    }

    @AfterEach
    void removeHosts() {
        Stream.of(a, b).filter(Objects::nonNull).forEach(Host::close);
    }

    @Test
    void twoTunsCarrySuperFramesAndTheLinkCountsBareIp() throws IOException {
        Path capture = directory.resolve("air.pcapng");
        try (Running link = Running.fadewire(
                "link",
                end("tun", a, 1),
                end("tun", b, 2),
                "--capture",
                capture,
                "--ecn",
                "on",
                "--channel",
                "loss:p=100%",
                "--filter",
                "icmp and len == 1028")) {
            assertThat(a.run(Shell.words("ping -c 1 -W 5 -s 1000 -Q 2 192.0.2.2"))
                            .ok())
                    .contains("1 received");
            a.transferTo(b, "192.0.2.2", 2 << 20, directory);
            b.transferTo(a, "[2001:db8::1]", 2 << 20, directory);
            assertThat(link.stop().err()).doesNotContain("warning");
        }
        assertThat(Tshark.fields(capture, "icmp.type == 8", "ip.len", "ip.dsfield.ecn", "ip.checksum.status"))
                .containsExactly(List.of("1028", "3", "1"));
    }

    /** TCP ignores a broadcast frame, and a router forwards only what is sent to its own address. */
    @Test
    void anEthernetHostIsAskedAndAnswered() throws IOException {
        b.ip("link set lo up");
        b.ip("address add 198.51.100.1/32 dev lo");
        b.run("sh", "-c", "echo 1 >/proc/sys/net/ipv4/conf/all/arp_ignore").ok();
        try (Running link = Running.fadewire(
                "link",
                end("tun", a, 1),
                end("tap", b, 2) + ",mac=02:00:00:00:00:02",
                "--duplicate",
                "5%",
                "--seed",
                "1")) {
            a.ip("route add 198.51.100.0/24 via 192.0.2.2");
            a.transferTo(b, "198.51.100.1", 2 << 20, directory);
            a.transferTo(b, "[2001:db8::2]", 2 << 20, directory);
            b.ip("neigh flush dev t");
            b.transferTo(a, "192.0.2.1", 2 << 20, directory);
            b.transferTo(a, "[2001:db8::1]", 2 << 20, directory);

            b.run(Shell.words("ping -c 1 -W 0.1 192.0.2.9"));
            assertThat(b.ip("neigh show 192.0.2.9")).doesNotContain("lladdr");
            assertThat(link.stop().err()).doesNotContain("no neighbour", "unconvertible");
        }
    }

    @Test
    void aTunReachesAHostBehindAn80211End() throws IOException {
        String socket = "stream:" + directory.resolve("air.sock") + ",frames=radiotap";
        try (Running near = Running.fadewire("link", end("tun", a, 1), socket);
                Running far = Running.fadewire("link", socket + ",connect", end("tap", b, 2))) {
            a.transferTo(b, "192.0.2.2", 100_000, directory);
            b.transferTo(a, "[2001:db8::1]", 100_000, directory);
            far.stop().ok();
            assertThat(near.stop().err()).doesNotContain("no neighbour");
        }
    }

    @Test
    void stationsOnSharedAirSendToOneStationAndAreAcknowledged() throws IOException {
        Path capture = directory.resolve("air.pcapng");
        try (Host c = new Host()) {
            Path scenario = Files.writeString(
                    directory.resolve("air.yaml"), """
                    version: 1
                    stations:
                      a: {endpoint: "%s"}
                      b: {endpoint: "%s", position: "5,0"}
                      c: {endpoint: "%s,mac=02:00:00:00:00:03", position: "0,5"}
                    """.formatted(end("tun", a, 1), end("tun", b, 2), end("tap", c, 3)));
            try (Running air = Running.fadewire("run", scenario, "--capture", capture, "--seed", "1")) {
                a.run(Shell.words("ping -c 1 -W 5 192.0.2.2")).ok();
                c.run(Shell.words("ping -c 1 -W 5 192.0.2.2")).ok();
                air.stop().ok();
            }
        }
        assertThat(Tshark.column(capture, "icmp && ip.dst == 192.0.2.2", "wlan.ra"))
                .isNotEmpty()
                .allMatch(mac -> mac.matches("02:66:.*:00:02"));
        assertThat(Tshark.column(capture, "icmp && ip.dst == 192.0.2.3", "wlan.ra"))
                .containsOnly("02:00:00:00:00:03");
        assertThat(Tshark.count(capture, "wlan.fc.type_subtype == 0x1d")).isGreaterThanOrEqualTo(4);
    }

    @Test
    void anOutageDropsTheCarrierAndAPersistentTapIsPutBack() throws IOException {
        b.ip("tuntap add t mode tap");
        String found = b.ip("-brief link show t");
        Path scenario =
                Files.writeString(directory.resolve("outage.yaml"), """
                version: 1
                links:
                  hosts: {a: "%s,mtu=1400", b: "%s,mtu=9000,mac=02:00:00:00:00:02"}
                  sockets: {a: "udp:0", b: "udp:0"}
                timeline:
                  - {at: 50ms, outage: carrier}
                """.formatted(end("tun", a, 1), end("tap", b, 2)));
        try (Running link = Running.fadewire("run", scenario)) {
            Shell.await("the outage", () -> b.ip("link show t").contains("NO-CARRIER"));
            assertThat(a.ip("link show t")).contains("mtu 1400").doesNotContain("LOWER_UP");
            assertThat(b.ip("link show t")).contains("mtu 9000", "02:00:00:00:00:02");
            a.run(Shell.words("ping -c 3 -i 0.01 -W 0.01 192.0.2.2"));

            Shell.fadewire("ctl", "set", "--pid", link.pid(), "--forward-outage", "on")
                    .ok();
            assertThat(a.ip("link show t")).contains("LOWER_UP");
            assertThat(b.ip("link show t")).doesNotContain("LOWER_UP");
            assertThat(link.stop().err())
                    .contains("cannot drop a carrier")
                    .doesNotContain("t@" + a + " cannot", "kernel");
        }
        assertThat(b.ip("-brief link show t")).isEqualTo(found);
        assertThat(b.ip("link show t")).contains("mtu 1500");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tun:t@%s,mac=02:00:00:00:00:01            | a TUN has no MAC address
            tap:t@%s,mac=01:00:5e:00:00:01            | multicast
            tap:t@%s,mac=02:00                        | is no MAC address
            tap:t@%s,mtu=10                           | mtu
            tun:t@%s,mtu=576,address=2001:db8::1/64   | at least 1280
            """)
    void badKeysAreRefused(String end, String phrase) {
        assertThatThrownBy(() -> Endpoints.parse(end.formatted(a)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(phrase);
    }

    private static String end(String kind, Host host, int number) {
        return "%s:t@%s,address=192.0.2.%d/24,address=2001:db8::%d/64".formatted(kind, host, number, number);
    }
}
