package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** tshark reads each live form of the air view. */
class LiveCaptureIT {
    private static final List<String> PRINT_NUMBERS = Shell.words("tshark -n -l -T fields -e data.data");

    @TempDir
    Path directory;

    private Peer a;
    private Peer b;
    private int sent;

    @BeforeEach
    void openPeers() throws IOException {
        Needs.program("tshark");
        a = new Peer();
        b = new Peer();
    }

    @AfterEach
    void closePeers() {
        Stream.of(a, b).filter(Objects::nonNull).forEach(Peer::close);
    }

    @Test
    void standardOutput() throws IOException {
        String pipeline = "\"$0\" link \"$1\" \"$2\" --capture - | tshark -n -l -T fields -e data.data -c 1 -i -";
        try (Running both = Running.start("sh", "-c", pipeline, Shell.LAUNCHER, a.endpoint(), b.endpoint())
                .awaitText("ready")) {
            a.aimAt(both, 0);
            assertSees(both);

            Shell.await("the end of the capture", () -> pass(60) && both.err().contains("The link goes on"));
            assertThat(pass(60)).isTrue();
            assertThat(both.err()).containsOnlyOnce("has ended");
        }
    }

    @Test
    void aNamedPipeServesOneReaderAfterAnother() {
        Path pipe = directory.resolve("pipe");
        Shell.run("mkfifo", pipe).ok();
        try (Running link = link("--capture", pipe)) {
            for (int reader = 0; reader < 2; reader++) {
                try (Running tshark = Running.start(PRINT_NUMBERS, "-i", pipe)) {
                    assertSees(tshark);
                    tshark.stop();
                }
            }
            link.stop().ok();
        }
    }

    @Test
    void tcpReadersComeAndGo() throws IOException {
        int port = Peer.freePort();
        List<String> reader = Shell.words("-i TCP@127.0.0.1:" + port);
        try (Running link = link("--capture", "tcp:" + port);
                Running first = Running.start(PRINT_NUMBERS, reader)) {
            assertSees(first);
            try (Running second = Running.start(PRINT_NUMBERS, reader)) {
                assertSees(second);
                assertSees(first);
                first.stop();
                assertSees(second);
                link.stop().ok();
                second.await().ok();
            }
        }
    }

    @Test
    void stalledReadersLoseFramesAndTheLinkNone() throws IOException {
        int port = Peer.freePort();
        Path pipe = directory.resolve("pipe");
        Path summary = directory.resolve("summary.json");
        Shell.run("mkfifo", pipe).ok();
        try (Running link = link("--capture", "tcp:" + port, "--capture", pipe, "--summary", summary);
                Socket stalled = new Socket(InetAddress.getLoopbackAddress(), port)) {
            assertThat(stalled.getInputStream().read()).isEqualTo(0x0a);
            for (int i = 0; i < 1000; i++) {
                assertThat(pass(60_000)).isTrue();
            }
            link.stop().ok();
        }

        assertThat(Frames.summary(summary).get("captures")).hasSize(2).allSatisfy(capture -> {
            assertThat(capture.get("dropped").asInt()).isGreaterThan(500);
            assertThat(capture.get("dropped").asInt() + capture.get("written").asInt())
                    .isEqualTo(1000);
        });
    }

    @Test
    void aVirtualMonitorInterface() {
        try (Host host = new Host();
                Running link = link("--capture", "monitor:air0@" + host);
                Running tshark = Running.start(host.exec(), PRINT_NUMBERS, "-i", "air0")) {
            assertSees(tshark);
            tshark.stop();
            link.stop().ok();

            assertThat(host.ip("link")).doesNotContain("air0");
        }
    }

    @Test
    void theExtcapListsAndServesRunningEmulators() {
        List<String> home = List.of("env", "-u", "XDG_CONFIG_HOME", "HOME=" + directory);
        Shell.run(home, Shell.LAUNCHER, "extcap", "install").ok();
        String name;
        try (Running link = link()) {
            name = "fadewire-" + link.pid();
            assertThat(Shell.run(home, "tshark", "-D").ok()).contains(name + " (Fadewire udp:127.0.0.1:");
            try (Running tshark = Running.start(home, PRINT_NUMBERS, "-i", name)) {
                assertSees(tshark);
                tshark.stop().ok();
                assertThat(tshark.err()).doesNotContain("rror");
            }
            assertThat(Shell.run(home, "tshark", "-i", name, "-f", "type data").err())
                    .contains("no capture filter");
        }

        assertThat(Shell.run(home, "tshark", "-D").ok()).as("after SIGKILL").doesNotContain(name);
        assertThat(Shell.run(home, Shell.LAUNCHER, "extcap", "uninstall").ok()).contains("removed");
    }

    @Test
    void theExtcapExitsWhenThePipeOfAnIdleLinkIsClosed() {
        Path pipe = directory.resolve("pipe");
        Shell.run("mkfifo", pipe).ok();
        try (Running link = link();
                Running extcap = Running.start(
                        Shell.LAUNCHER,
                        "extcap",
                        "--capture",
                        "--extcap-interface",
                        "fadewire-" + link.pid(),
                        "--fifo",
                        pipe)) {
            assertThat(Shell.run("head", "-c", "4", pipe).ok()).isEqualTo("\n\r\r\n");

            assertThat(extcap.await().ok()).isEmpty();
            link.stop().ok();
        }
    }

    @Test
    void filesRotateAndTheOldestGo() {
        try (Running link = link("--capture", directory.resolve("air.pcapng") + ",rotate=10kB,keep=3")) {
            IntStream.range(0, 50).forEach(i -> assertThat(pass(1000)).isTrue());
            link.stop().ok();
        }

        List<Path> files = Stream.of(3, 4, 5)
                .map(number -> directory.resolve("air." + number + ".pcapng"))
                .toList();
        assertThat(directory.toFile().list()).hasSize(3);
        assertThat(files).allMatch(file -> file.toFile().length() <= 10_000);
        assertThat(files.stream().flatMap(file -> Tshark.column(file, "frame", "wlan.seq").stream()))
                .isEqualTo(IntStream.range(27, 50).mapToObj(Integer::toString).toList());
    }

    @Test
    void rotationTakesNoOtherFile() throws IOException {
        List<Object> rotating =
                List.of("link", "udp:0", "udp:0", "--capture", directory.resolve("air.pcapng") + ",rotate=1MB");
        Shell.fadewire(rotating, "--summary", directory.resolve("air.2.pcapng")).assertRefused("would rotate into");
        Files.writeString(directory.resolve("air.7.pcapng"), "precious");
        Shell.fadewire(rotating).assertRefused("air.7.pcapng is in the way");

        assertThat(directory.toFile().list()).containsExactly("air.7.pcapng");
    }

    @Test
    void aFullDiskEndsTheCaptureWithOneMessageAndLeavesItValid() throws IOException {
        Needs.root();
        Path disk = Files.createDirectory(directory.resolve("disk"));
        Shell.run("mount", "-t", "tmpfs", "-o", "size=64k", "tmpfs", disk).ok();
        try (Running link = link("--capture", disk.resolve("air"), "--summary", directory.resolve("summary.json"))) {
            IntStream.range(0, 200).forEach(i -> assertThat(pass(1000)).isTrue());
            link.stop().ok();

            assertThat(link.err()).containsOnlyOnce("no space left on device");
            assertThat(Tshark.count(disk.resolve("air"), "wlan.fcs.status == 1"))
                    .isBetween(55, 65)
                    .isEqualTo(Frames.summary(directory.resolve("summary.json"))
                            .at("/captures/0/written")
                            .asInt());
        } finally {
            Shell.run("umount", disk).ok();
        }
    }

    private Running link(Object... options) {
        Running link = Running.fadewire("link", a.endpoint(), b.endpoint(), Arrays.asList(options));
        a.aimAt(link, 0);
        return link;
    }

    /** Sends a frame, and says whether it came out. */
    private boolean pass(int length) {
        try {
            a.send(Frames.numbered(++sent, length));
            return Frames.numberOf(b.receive()) == sent;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends frames until the reader has printed one of them, since it gives no sure sign of having started. */
    private void assertSees(Running reader) {
        int before = sent;
        Shell.await(
                "a frame in tshark",
                () -> pass(60)
                        && reader.out()
                                .lines()
                                .anyMatch(
                                        hex -> hex.length() > 8 && Integer.parseInt(hex.substring(0, 8), 16) > before));
    }
}
