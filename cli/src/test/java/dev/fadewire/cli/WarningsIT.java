package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each loss that nobody asked for gets one line, with its cause and the fix. */
class WarningsIT {
    @TempDir
    Path directory;

    @Test
    void anInterfaceThatDoesNotTakeAFrameSaysWhy() throws IOException {
        Needs.program("socat");
        try (Host host = new Host().withoutIpv6();
                Peer user = new Peer()) {
            host.cable("out", host, "far");
            try (Running link =
                    Running.fadewire("link", user.endpoint(), "iface:out@" + host, "--summary", summary())) {
                user.aimAt(link, 0);
                send(user, 4000);
                link.awaitText("do not fit the interface's MTU of 1500. Run 'ip netns exec " + host
                        + " ip link set out mtu 3986'");
                host.ip("link set out mtu 9000");
                send(user, 4000);
                link.awaitText("The other end of the veth may have a smaller MTU");
                host.ip("link set far down");
                Shell.await(
                        "a word of the carrier",
                        () -> user.reaches(user, Frames.numbered(1, 60))
                                || link.err().contains("has no carrier"));
                host.ip("link set far up");
                Shell.await(
                        "frames to flow again",
                        () -> !user.reaches(user, Frames.numbered(1, 60)) && host.statistic("far", "rx_packets") > 0);

                assertThat(link.stop().err()).hasLineCount(4);
            }
        }
        assertThat(Frames.summary(summary()).at("/lost/undeliverable").asInt()).isGreaterThanOrEqualTo(10);
    }

    @Test
    void framesThatAreBrokenOrCannotBeConvertedAreNamedOnceEach() throws IOException {
        byte[] header = Radiotap.builder()
                .set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END)
                .toBytes();
        byte[] beacon = Frames.join(
                header, Dot11Frame.builder(FrameKind.BEACON).withFcs().toBytes());
        byte[] spoilt = Frames.join(
                header,
                Dot11Frame.builder(FrameKind.DATA)
                        .body(ByteBuffer.allocate(30).put(29, (byte) 1))
                        .toBytes());
        try (Peer a = new Peer();
                Peer b = new Peer();
                Running link = Running.fadewire(
                        "link", a.endpoint() + ",frames=radiotap", b.endpoint(), "--summary", summary())) {
            a.aimAt(link, 0);
            for (int round = 0; round < 3; round++) {
                a.send(Frames.numbered(1, 60));
                a.send(beacon);
                a.send(spoilt);
            }
            List<String> lines = link.stop().err().lines().toList();

            assertThat(lines).hasSize(4);
            assertThat(lines.get(1)).contains("malformed", "radiotap", "frames=KIND");
            assertThat(lines.get(2)).contains("no data frame", "unconvertible", "frames=radiotap");
            assertThat(lines.get(3)).contains("wrong FCS", "unconvertible");
        }
        assertThat(Frames.summary(summary()).at("/lost/unconvertible").asInt()).isEqualTo(6);
    }

    @Test
    void endsWithNobodyAtThemAreNamedButOnlyAFewOfOneKind() throws IOException {
        List<String> farEnds = Stream.concat(Stream.of("stream:0", "sim:0"), Collections.nCopies(8, "udp:0").stream())
                .toList();
        try (InProcess run = new InProcess(
                        ClockMode.REAL_TIME,
                        "",
                        farEnds.stream().flatMap(end -> Stream.of("udp:0", end)).toArray(String[]::new));
                DatagramSocket user = new DatagramSocket()) {
            for (int frame = 0; frame < 3 * farEnds.size(); frame++) {
                user.send(new DatagramPacket(
                        new byte[60], 60, InetAddress.getLoopbackAddress(), run.port(2 * (frame % farEnds.size()))));
            }

            assertThat(run.emulation.stop().total(Direction.BOTH).lost(DropReason.UNDELIVERABLE))
                    .isEqualTo(30);
            assertThat(run.warnings)
                    .hasSize(7)
                    .anyMatch(line -> line.contains("no peer is connected"))
                    .anyMatch(line -> line.contains("no simulator"));
            assertThat(run.warnings)
                    .filteredOn(line -> line.contains("Add peer="))
                    .hasSize(5)
                    .last()
                    .asString()
                    .contains("will not be said");
        }
    }

    @Test
    void aPeerThatDoesNotListenIsNamed() throws IOException {
        int unused = Peer.freePort();
        try (Peer user = new Peer();
                Running link = Running.fadewire("link", user.endpoint(), "udp:0,peer=" + unused)) {
            send(user.aimAt(link, 0), 60);

            assertThat(link.awaitText("nothing listens at 127.0.0.1:" + unused)
                            .stop()
                            .err())
                    .hasLineCount(2);
        }
    }

    @Test
    void framesThatTheKernelDropsAreNamedWhileTheLinkRuns() throws IOException {
        Needs.program("socat");
        try (Host host = new Host().withoutIpv6();
                Running link = Running.fadewire("link", "tap:one@" + host, "tap:two@" + host)) {
            link.signal("STOP");
            host.send("one", Frames.numbered(1, 60), 1500, directory);
            link.signal("CONT");

            assertThat(link.awaitText("kernel_dropped").stop().err())
                    .contains("into tap:one@")
                    .hasLineCount(2);
        }
    }

    /** strace plays a sandbox that denies the call from the start, or from its third time on. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "io_uring_setup:error=EPERM",
                "io_uring_enter:error=EPERM",
                "io_uring_enter:error=ENOSYS:when=3+",
                "io_uring_enter:error=EAGAIN"
            })
    void whereIoUringIsDeniedNoFrameIsLost(String fault) throws IOException {
        Needs.program("strace", "socat");
        try (Host host = new Host().withoutIpv6();
                Running link = Running.start(
                                Shell.words("strace -f --seccomp-bpf -o"),
                                directory.resolve("calls"),
                                "-e",
                                "trace=" + fault.split(":", 2)[0],
                                "-e",
                                "inject=" + fault,
                                Shell.LAUNCHER,
                                "link",
                                "tap:one@" + host,
                                "tap:two@" + host,
                                "--delay",
                                "5ms")
                        .awaitText("ready")) {
            for (int round = 0; round < 10; round++) {
                host.send("one", Frames.numbered(round, 60), 10, directory);
            }
            Shell.await("all frames", () -> host.statistic("two", "rx_packets") == 100);

            assertThat(directory.resolve("calls")).content().contains("INJECTED");
            assertThat(link.err()).hasLineCount(1);
        }
    }

    private static void send(Peer user, int length) throws IOException {
        for (int frame = 0; frame < 5; frame++) {
            user.send(Frames.numbered(frame, length));
        }
    }

    private Path summary() {
        return directory.resolve("summary.json");
    }
}
