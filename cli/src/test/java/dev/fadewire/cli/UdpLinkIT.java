package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UdpLinkIT {
    @TempDir
    Path directory;

    private Peer a;
    private Peer b;

    @BeforeEach
    void openPeers() throws IOException {
        a = new Peer();
        b = new Peer();
    }

    @AfterEach
    void closePeers() {
        a.close();
        b.close();
    }

    @Test
    void aSecondOfDelayAtTwoThousandFramesASecondLosesNothing() throws IOException {
        try (Running link = link("--delay 1s")) {
            long start = System.nanoTime();
            CompletableFuture<List<Integer>> received = CompletableFuture.supplyAsync(() -> receive(6000));
            for (int i = 0; i < 6000; i++) {
                LockSupport.parkNanos(start + i * 500_000L - System.nanoTime());
                a.send(Frames.numbered(i, 200));
            }

            assertThat(received.join())
                    .isEqualTo(IntStream.range(0, 6000).boxed().toList());
            assertThat(System.nanoTime() - start).isGreaterThan(3_990_000_000L);
            link.stop().ok();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"TERM", "INT"})
    void aSignalRightAfterAFrameLeavesACaptureThatHoldsIt(String signal) throws IOException {
        Path air = directory.resolve("air.pcapng");
        try (Running link = link("--delay 10s --capture " + air)) {
            a.send(Frames.numbered(0x01020304, 60));
            link.signal(signal);
            link.await().ok();
        }

        assertThat(Frames.summary(directory.resolve("summary.json"))
                        .get("inside")
                        .asInt())
                .isOne();
        assertThat(Tshark.column(air, "wlan.fcs.status == 1", "data.data"))
                .singleElement()
                .asString()
                .startsWith("01020304");
    }

    @Test
    void framesThatStillWaitInTheKernelAtTheSignalAreCounted() throws IOException {
        try (Running link = link("")) {
            link.signal("STOP");
            for (int i = 0; i < 150; i++) {
                a.send(Frames.numbered(i, 60));
            }
            link.signal("TERM");
            link.signal("CONT");
            link.await().ok();
        }

        assertThat(Frames.summary(directory.resolve("summary.json"))
                        .get("delivered")
                        .asInt())
                .isEqualTo(150);
    }

    /** Without a rate, this channel does not depend on time, so the two drivers must agree frame for frame. */
    @Test
    void losesTheFramesThatReplayLoses() throws IOException {
        String options = "--seed 11 --channel ber:p=2e-4";
        Path out = directory.resolve("out.pcap");
        Shell.fadewire("replay", Frames.pcap(directory.resolve("in.pcap"), 100, 200), out, Shell.words(options))
                .ok();
        List<Integer> replayed = Tshark.column(out, "frame", "data.data").stream()
                .map(hex -> Integer.parseInt(hex.substring(0, 8), 16))
                .toList();

        try (Running link = link(options)) {
            for (int i = 0; i < 100; i++) {
                a.send(Frames.numbered(i, 200));
            }

            assertThat(receive(replayed.size())).isEqualTo(replayed).hasSizeBetween(50, 90);
            link.stop().ok();
        }
    }

    @Test
    void answersTheFirstSenderAndCountsWhatItCannotCarry() throws IOException {
        Path summary = directory.resolve("summary.json");
        try (Running link = Running.fadewire("link", "udp:0", b.endpoint(), "--summary", summary)) {
            a.aimAt(link, 0).send(new byte[] {1, 2, 3});
            a.send(Frames.numbered(1, 65_000));
            assertThat(b.aimAt(link, 1).receive()).isEqualTo(Frames.numbered(1, 65_000));
            b.send(Frames.numbered(2, 14 + 4));
            assertThat(a.receive()).isEqualTo(Frames.numbered(2, 14 + 4));
            link.stop().ok();
        }

        assertThat(Frames.summary(summary).at("/lost/malformed").asInt()).isOne();
    }

    @Test
    void runsWithoutNativeCodeAsOnOtherSystems() throws IOException {
        List<String> elsewhere = List.of("env", "FADEWIRE_JAVA_OPTS=-Dos.name=Other", Shell.LAUNCHER);
        try (Running link = Running.start(elsewhere, "link", a.endpoint(), b.endpoint(), "--delay", "5ms")
                .awaitText("ready")) {
            a.aimAt(link, 0).send(Frames.numbered(1, 60));

            assertThat(b.receive()).isEqualTo(Frames.numbered(1, 60));
            link.stop().ok();
        }
        Shell.run(elsewhere, "link", "tap:a", "udp:0").assertRefused("need Linux");
    }

    @Test
    void stopsAfterItsDurationAndPrintsTheSeedThatItDrew() {
        Shell.Result result = Shell.fadewire("link", "udp:0", "udp:0", "--duration", "100ms");

        assertThat(result.ok()).contains("received");
        assertThat(result.err()).hasLineCount(1).containsPattern("^ready .*seed \\d+");
    }

    @Test
    void refusesAPortInUse() throws IOException {
        try (DatagramSocket taken = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Shell.fadewire("link", "udp:0", "udp:" + taken.getLocalPort()).assertRefused("in use", "choose another");
        }
    }

    private Running link(String options) {
        Running link = Running.fadewire(
                "link",
                a.endpoint(),
                b.endpoint(),
                Shell.words(options),
                "--summary",
                directory.resolve("summary.json"));
        a.aimAt(link, 0);
        return link;
    }

    private List<Integer> receive(int count) {
        List<Integer> numbers = new ArrayList<>();
        try {
            while (numbers.size() < count) {
                numbers.add(Frames.numberOf(b.receive()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("after " + numbers.size() + " frames", e);
        }
        return numbers;
    }
}
