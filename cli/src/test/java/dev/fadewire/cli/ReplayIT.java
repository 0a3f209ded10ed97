package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CaptureWriter;
import dev.fadewire.serializers.capture.CapturedFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayIT {
    private static final List<String> BURSTY =
            Shell.words("--rate 2mbit --delay 5ms --jitter 1ms --damaged deliver --bpa erf:scale=0.01"
                    + " --channel gilbert-elliott:good=200ms,bad=25ms,ber-good=1e-4,ber-bad=1e-3");

    @TempDir
    Path directory;

    private Path in;
    private Path out;

    @BeforeEach
    void writeInput() throws IOException {
        in = Frames.pcap(directory.resolve("in.pcap"), 2000, 125);
        out = directory.resolve("out.pcap");
    }

    @Test
    void changesNothingWithoutOptions() throws IOException {
        Shell.fadewire("replay", in, out).ok();

        assertThat(Files.mismatch(in, out)).isEqualTo(-1);
    }

    @Test
    void theSameSeedGivesTheSameBytes() throws IOException {
        Shell.Result first = Shell.fadewire("replay", in, out, BURSTY, "--capture", directory.resolve("air1"));
        first.ok();
        long seed = Long.parseLong(first.err().strip().replace("seed ", ""));
        Shell.fadewire(
                        "replay",
                        in,
                        directory.resolve("same"),
                        BURSTY,
                        "--seed",
                        seed,
                        "--capture",
                        directory.resolve("air2"))
                .ok();
        Shell.fadewire("replay", in, directory.resolve("unseen"), BURSTY, "--seed", seed)
                .ok();
        Shell.fadewire("replay", in, directory.resolve("other"), BURSTY, "--seed", seed + 1)
                .ok();

        assertThat(Files.mismatch(out, directory.resolve("same"))).isEqualTo(-1);
        assertThat(Files.mismatch(out, directory.resolve("unseen"))).isEqualTo(-1);
        assertThat(Files.mismatch(directory.resolve("air1"), directory.resolve("air2")))
                .isEqualTo(-1);
        assertThat(Files.mismatch(out, directory.resolve("other"))).isNotEqualTo(-1);
    }

    @Test
    void stampsFramesWithTheirArrival() {
        Path pcapng = directory.resolve("out.pcapng");
        Shell.fadewire("replay", in, pcapng, "--rate", "3mbit", "--delay", "20ms")
                .ok();

        assertThat(Tshark.column(pcapng, "frame.number <= 2", "frame.time_epoch"))
                .containsExactly("1700000000.020333333", "1700000000.021333333");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"loss:p=30% | whole frame (loss)", "ber:p=3e-4 | bit error"})
    void tsharkFindsABadFcsJustWhereAFrameIsFlaggedAndLost(String channel, String comment) throws IOException {
        Path air = directory.resolve("air.pcapng");
        Path summary = directory.resolve("summary.json");
        Shell.fadewire("replay", in, out, "--channel", channel, "--seed", 3, "--capture", air, "--summary", summary)
                .ok();

        List<List<String>> frames =
                Tshark.fields(air, "frame", "radiotap.flags.badfcs", "wlan.fcs.status", "frame.comment", "wlan.seq");
        assertThat(frames).hasSize(2000);
        for (int i = 0; i < frames.size(); i++) {
            if (frames.get(i).get(0).matches("1|True")) {
                assertThat(frames.get(i).get(1)).isEqualTo("0");
                assertThat(frames.get(i).get(2)).startsWith("lost: ").contains(comment);
            } else {
                assertThat(frames.get(i).subList(1, 4)).containsExactly("1", "", Integer.toString(i));
            }
        }
        assertThat(Tshark.count(air, "wlan.fcs.status == 1"))
                .isEqualTo(Tshark.count(out, "frame"))
                .isEqualTo(Frames.summary(summary).get("delivered").asInt())
                .isBetween(1300, 1600);
    }

    /** Of a link type that nothing here knows, cut to 20 of 1000 bytes, and with a clock that jumps back. */
    @Test
    void impairsCutFramesAtTheirOriginalLength() throws IOException {
        CaptureInterface source = new CaptureInterface(0, 147, 20, "");
        try (CaptureWriter writer = CaptureWriter.pcap(Files.newOutputStream(in), source)) {
            for (int i = 0; i < 4000; i++) {
                long timeNanos = Frames.EPOCH_NANOS + i % 2000 * 10_000_000L;
                writer.write(new CapturedFrame(source, timeNanos, ByteBuffer.allocate(20), 1000, List.of()));
            }
        }
        Shell.fadewire("replay", in, out, Shell.words("--rate 1mbit --queue 1 --channel ber:p=1e-4 --seed 1"))
                .ok();

        List<List<String>> frames = Tshark.fields(out, "frame", "frame.cap_len", "frame.len");
        Frames.assertShare(frames.size(), 4000, Math.pow(1 - 1e-4, 8000));
        assertThat(frames).containsOnly(List.of("20", "1000"));
        assertThat(Tshark.column(out, "frame.number <= 100", "frame.time_epoch"))
                .allMatch(time -> time.endsWith("8000000"));
    }

    @Test
    void packsAnOutputThatIsNamedSo() {
        Shell.fadewire("replay", in, out + ".gz").ok();

        Shell.run("sh", "-c", "gzip -dc \"$0\" | cmp - \"$1\"", out + ".gz", in).ok();
    }

    @Test
    void leavesItsFilesToTheUserBehindSudo() throws IOException {
        Needs.root();
        Shell.run("env", "SUDO_USER=nobody", Shell.LAUNCHER, "replay", in, out).ok();

        assertThat(Files.getOwner(out).getName()).isEqualTo("nobody");
    }

    @Test
    void worksInAPipe() throws IOException {
        Shell.run("sh", "-c", "gzip -c \"$1\" | \"$0\" replay - - >\"$2\"", Shell.LAUNCHER, in, out)
                .ok();

        assertThat(Files.mismatch(in, out)).isEqualTo(-1);
    }

    @Test
    void passesOnWhatItHasWhileItsInputPauses() throws IOException {
        Path three = Frames.pcap(directory.resolve("three.pcap"), 3, 100);
        try (Running pipe = Running.start(
                "sh",
                "-c",
                "(cat \"$1\"; sleep 200) | \"$0\" replay - - --rate 1mbit --delay 1h | \"$0\" inspect - --json",
                Shell.LAUNCHER,
                three)) {
            assertThat(pipe.awaitText("\"frame\":3").out()).hasLineCount(3);
        }
    }

    @Test
    void refusesToWriteOverItsInput() throws IOException {
        byte[] before = Files.readAllBytes(in);
        Path link = Files.createSymbolicLink(directory.resolve("link"), in);

        Shell.fadewire("replay", in, link).assertRefused("OUT and IN are the same file");
        Shell.fadewire("replay", in, out, "--capture", in).assertRefused("the same file");
        Shell.fadewire("replay", in, out, "--summary", out).assertRefused("the same file");
        Shell.run("sh", "-c", "\"$0\" replay - \"$1\" <\"$1\"", Shell.LAUNCHER, in)
                .assertRefused("the same file");
        assertThat(in).hasBinaryContent(before);
        assertThat(out).doesNotExist();
    }

    @Test
    void keepsTheOldOutputWhenTheInputTurnsOutDamaged() throws IOException {
        byte[] bytes = Files.readAllBytes(in);
        Arrays.fill(bytes, 24 + 1500 * (16 + 125), bytes.length, (byte) 0xff);
        Files.write(in, bytes);
        Files.writeString(out, "precious");

        Shell.fadewire("replay", in, out, "--capture", directory.resolve("air"))
                .assertRefused("offset 211524", "limit");
        assertThat(out).hasContent("precious");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("in.pcap", "out.pcap");
    }
}
