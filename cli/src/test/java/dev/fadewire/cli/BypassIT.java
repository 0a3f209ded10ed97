package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hosts on which the kernel takes traffic past a link, or back into it. */
class BypassIT {
    private static final byte[] BROADCAST = ByteBuffer.wrap(Frames.numbered(7, 80))
            .putInt(0, -1)
            .putShort(4, (short) -1)
            .array();

    @TempDir
    Path directory;

    private final List<Host> hosts = new ArrayList<>();

    @AfterEach
    void removeHosts() {
        hosts.forEach(Host::close);
    }

    @Test
    void endsThatTheKernelJoinsAreNamedBeforeReadyAndOthersAreNot() throws IOException {
        Host near = host();
        Host far = host();
        Stream.of("p1", "p2", "c1", "c2", "h1", "h2", "i1", "i2", "free1", "free2")
                .forEach(name -> near.cable(name, name.matches("[ch].") ? far : near, name + "x"));
        near.bridge("ports", "p1", "p2", "i1", "i2");
        Stream.of("i1", "i2").forEach(port -> near.ip("link set " + port + " type bridge_slave isolated on"));
        near.bridge("other", "free1");
        far.bridge("cabled", "c1x", "c2x");
        far.cable("trunk1", far, "trunk2");
        far.bridge("hop1", "h1x", "trunk1");
        far.bridge("hop2", "h2x", "trunk2");
        near.cable("v1", near, "v2");

        try (Running run = runLinks(near, "p", "c", "h", "v", "i", "free")) {
            List<String> before = run.err()
                    .lines()
                    .takeWhile(line -> !line.startsWith("ready"))
                    .toList();
            assertThat(before).hasSize(4);
            assertThat(before.get(0))
                    .contains(
                            "the bridge ports@" + near, "bypass", "ip netns exec " + near + " ip link set p2 nomaster")
                    .doesNotContain("loop");
            assertThat(before.get(1)).contains("the bridge cabled@" + far, "loop", "ip link set c2x nomaster");
            assertThat(before.get(2)).contains("the bridge hop2@" + far, "loop");
            assertThat(before.get(3)).contains("two ends of one veth");
            assertThat(run.stop().err()).hasLineCount(5);
        }
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1/24, 198.51.100.2/24", "2001:db8::1/64, 2001:db8::2/64"})
    void addressesInOneNamespaceAreNamedAlsoWhenTheyComeLater(String first, String second) {
        Host both = new Host();
        hosts.add(both);
        try (Running link = Running.fadewire("link", "tap:one@" + both, "tap:two@" + both)) {
            assertThat(link.err()).hasLineCount(1);
            both.ip("address add " + first + " dev one");
            both.bridge("br0", "two");
            both.ip("address add " + second + " dev br0" + (second.contains(":") ? " nodad" : ""));
            assertThat(link.awaitText("are in one network namespace").stop().err())
                    .contains("bypass", "br0@" + both)
                    .hasLineCount(2);
        }
    }

    @Test
    void aRouteByAnotherInterfaceIsNamed() {
        Host a = host();
        Host b = host();
        a.cable("eth0", b, "eth0");
        a.ip("route add 192.0.2.2/32 dev eth0");
        try (Running link = Running.fadewire(
                "link", "tap:air@" + a + ",address=192.0.2.1/24", "tap:air@" + b + ",address=192.0.2.2/24")) {
            assertThat(link.err()).contains("routes 192.0.2.2 by eth0", "bypass");
        }
    }

    @Test
    void aHostThatRoutesBetweenTwoEndsIsNamed() throws IOException {
        Host router = host();
        Host far = host();
        for (String end : List.of("r1", "r2", "quiet1", "quiet2")) {
            router.cable(end, far, end);
            router.ip("address add 10.%d.%s.1/24 dev %s".formatted(end.length(), end.substring(end.length() - 1), end));
            router.run(
                            "sh",
                            "-c",
                            "echo %d >/proc/sys/net/ipv4/conf/%s/forwarding"
                                    .formatted(end.startsWith("r") ? 1 : 0, end))
                    .ok();
        }
        try (Running run = runLinks(router, "r", "quiet")) {
            assertThat(run.err()).contains("routes between iface:r1@", "bypass").hasLineCount(2);
        }
    }

    /** With two ways back, each round doubles the frames. */
    @ParameterizedTest
    @CsvSource({"1, 0ms", "2, 0ms", "1, 30ms"})
    void aLoopThatIsClosedLaterIsCutAndTwinsStillPass(int waysBack, String delay) throws IOException {
        Host host = host();
        host.cable("user", host, "port");
        try (Running link = Running.fadewire("link", "tap:one@" + host, "tap:two@" + host, "--delay", delay)) {
            // A way back that no look at the bridges shows.
            host.run(
                            "nft",
                            ("table netdev ways { chain out { type filter hook ingress device two priority 0; %s }; "
                                            + "chain in { type filter hook ingress device port priority 0; fwd to one; }; }")
                                    .formatted("dup to one; ".repeat(waysBack)))
                    .ok();
            host.send("user", BROADCAST, 1, directory);
            link.awaitText("come back in at tap:one");
            long storm = settled(host);
            assertThat(storm).isLessThan(500);

            host.send("user", BROADCAST, 2, directory);
            assertThat(settled(host) - storm)
                    .as("two twins, and perhaps a probe")
                    .isBetween(2L, 3L);
            assertThat(status(link).at("/lost/loop").asInt()).isGreaterThanOrEqualTo(3 * waysBack);
            assertThat(link.stop().err()).hasLineCount(2);
        }
    }

    @Test
    void aRingOfSocketsIsCut() throws IOException {
        int port = Peer.freePort();
        try (Peer user = new Peer();
                Running link = Running.fadewire("link", "udp:" + port, "udp:0,peer=" + port)) {
            user.aimAt(link, 0).send(Frames.numbered(1, 60));
            link.awaitText("come back in at udp:");

            assertThat(status(link).get("received").asInt()).isLessThan(500);
        }
    }

    @Test
    void aHostMaySendOneFrameAsOftenAsItLikes() throws IOException {
        Host a = host();
        Host b = host();
        try (Running link = Running.fadewire("link", "tap:air@" + a, "tap:air@" + b)) {
            for (int round = 0; round < 5; round++) {
                a.send("air", BROADCAST, 400, directory);
            }
            assertThat(status(link).get("delivered").asInt()).isEqualTo(2000);
            assertThat(b.statistic("air", "rx_packets")).as("and a few probes").isBetween(2001L, 2004L);
            assertThat(link.stop().err()).hasLineCount(1);
        }
    }

    @Test
    void aProgramThatSendsOneFrameEachTimeItHasArrivedGetsNothingElse() throws IOException {
        byte[] frame = Frames.numbered(1, 60);
        try (Peer a = new Peer();
                Peer b = new Peer();
                Running link = Running.fadewire("link", a.endpoint(), b.endpoint())) {
            a.aimAt(link, 0);
            for (int round = 0; round < 900; round++) {
                a.send(frame);
                assertThat(b.receive()).isEqualTo(frame);
            }
        }
    }

    @Test
    void aRoutingLoopIsNamedAndLeftToItsHopLimit() {
        Needs.program("ping");
        Host a = host();
        Host b = host();
        try (Running link = Running.fadewire(
                "link", "tap:air@" + a + ",address=192.0.2.1/24", "tap:air@" + b + ",address=192.0.2.2/24")) {
            a.ip("route add default via 192.0.2.2");
            b.ip("route add default via 192.0.2.1");
            Stream.of(a, b)
                    .forEach(router -> router.run(
                                    "sh",
                                    "-c",
                                    "cd /proc/sys/net/ipv4; echo 1 | tee ip_forward conf/air/accept_local; echo 0 | tee conf/*/send_redirects")
                            .ok());

            assertThat(a.run(Shell.words("ping -c 1 -W 2 -t 41 198.51.100.1")).out())
                    .contains("Time to live exceeded");
            assertThat(link.stop().err()).contains("routing loop").doesNotContain("now dropped");
        }
    }

    private Host host() {
        Needs.program("socat", "nft");
        hosts.add(new Host().withoutIpv6());
        return hosts.get(hosts.size() - 1);
    }

    /** A link between the interfaces NAME1 and NAME2 for each name. */
    private Running runLinks(Host host, String... names) throws IOException {
        String links = Stream.of(names)
                .map(name -> "  %1$s: {a: 'iface:%1$s1@%2$s', b: 'iface:%1$s2@%2$s'}\n".formatted(name, host))
                .collect(Collectors.joining());
        return Running.fadewire("run", Files.writeString(directory.resolve("s.yaml"), "links:\n" + links));
    }

    /** How many frames the link has sent out at its far end, once no more come. */
    private static long settled(Host host) {
        long[] counts = {-1, 0};
        Shell.await("the storm to end", () -> {
            LockSupport.parkNanos(400_000_000);
            counts[0] = counts[1];
            counts[1] = host.statistic("two", "rx_packets");
            return counts[0] == counts[1];
        });
        return counts[1];
    }

    private static JsonNode status(Running link) throws IOException {
        return new ObjectMapper()
                .readTree(Shell.fadewire("ctl", "show", "--json", "--pid", link.pid())
                        .ok());
    }
}
