package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each example runs as it is. */
class ExamplesIT {
    @TempDir
    Path directory;

    @Test
    void theRetriesOfTheStopAndWaitMacCanBeFollowedInWireshark() {
        String out = run("mac-debugging").ok();
        Path air = directory.resolve("mac-debugging.pcapng");

        Matcher result = Pattern.compile("50 of 50 frames acknowledged, with (\\d+) retries")
                .matcher(out);
        assertThat(result.find()).as(out).isTrue();
        assertThat(Tshark.count(air, "frame.comment contains \"lost\"")).isPositive();
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 0 && wlan.fc.retry == 1"))
                .isBetween(1, Integer.parseInt(result.group(1)));
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 0 && (_ws.malformed || wlan.fcs.status != 1)"))
                .isZero();
    }

    @Test
    void aModelOfOnesOwnLosesWhatItsFormulaSays() {
        String out = run("custom-channel").ok();
        Matcher lost = Pattern.compile("lost on the channel +\\(([\\d.]+)%\\)").matcher(out);
        double expected = 0;
        for (int step = -600; step <= 600; step++) {
            double z = step / 100.0;
            double ber = Math.exp(-Math.pow(10, (14 + 3 * z) / 10)) / 2;
            expected += (1 - Math.pow(1 - ber, 4000)) * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / 100;
        }

        assertThat(lost.find()).as(out).isTrue();
        // 100 s hold at least 500 independent stretches of twice the coherence time.
        assertThat(Double.parseDouble(lost.group(1)) / 100)
                .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / 500)));
        assertThat(out).contains("P(burst>=10) = ");
    }

    @Test
    void aRealHostTalksToANodeInsideNs3() {
        Needs.ns3();
        Needs.root();
        Needs.program("ping", "socat");

        assertThat(run("ns3-realtime").ok())
                .containsPattern("50 packets transmitted, [345]\\d received")
                .contains("came back intact");
        assertThat(Tshark.count(
                        directory.resolve("ns3-realtime.pcapng"), "tcp.srcport == 7 && tcp.checksum.status == 1"))
                .isGreaterThan(200);
    }

    @Test
    void rtsAndCtsSpareHiddenHostsTheirCollisions() {
        Needs.root();
        Needs.program("iperf3", "jq");
        String out = run("hidden-terminal").ok();
        Matcher rows = Pattern.compile("rts=off +([\\d.]+) +(\\d+)\nrts=500 +([\\d.]+) +(\\d+)")
                .matcher(out);

        assertThat(rows.find()).as(out).isTrue();
        assertThat(Double.parseDouble(rows.group(3))).isGreaterThan(Double.parseDouble(rows.group(1)));
        assertThat(Integer.parseInt(rows.group(4))).isLessThan(Integer.parseInt(rows.group(2)) / 2);
        assertThat(Shell.fadewire("check", directory.resolve("hidden-rts-500.pcapng"))
                        .ok())
                .isEmpty();
    }

    @Test
    void aHostThatWalksAwayStepsItsRateDownAndFallsSilent() {
        Needs.root();
        Needs.program("iperf3");

        assertThat(run("out-of-range").ok()).contains(" 0.00 bits/sec", "given up after retries");
        assertThat(Tshark.column(
                        directory.resolve("out-of-range.pcapng"),
                        "tcp.len > 1000 && radiotap.flags.badfcs == 0",
                        "radiotap.datarate"))
                .startsWith("54")
                .contains("36", "18", "6");
    }

    @Test
    void twoLockstepRunsPrintTheSame() {
        Needs.ns3();

        assertThat(run("ns3-lockstep").ok())
                .containsPattern("a: 4\\d{3} of 6000")
                .isEqualTo(run("ns3-lockstep").ok());
    }

    @Test
    void burstsDefeatTheRetriesOfNs3sWifiAtTheSameFrameLoss() {
        Needs.ns3();
        String out = run("ns3-wifi-bursty").ok();
        Matcher rows = Pattern.compile("bursty +([\\d.]+)% +(\\d+) of 20000\nindependent +([\\d.]+)% +(\\d+) of")
                .matcher(out);

        assertThat(rows.find()).as(out).isTrue();
        Frames.assertShare(
                Math.round(200 * Double.parseDouble(rows.group(3))), 20_000, Double.parseDouble(rows.group(1)) / 100);
        assertThat(Integer.parseInt(rows.group(2))).isGreaterThan(10 * (1 + Integer.parseInt(rows.group(4))));
        assertThat(Tshark.column(
                        directory.resolve("ns3-wifi-bursty.pcapng"),
                        "wlan.fc.retry == 1 && wlan.fcs.status == 1",
                        "radiotap.datarate"))
                .hasSizeGreaterThan(100)
                .containsOnly("54");
    }

    @Test
    void realHostsTalkAcrossASimulatedMesh() {
        Needs.ns3();
        Needs.root();
        Needs.program("ping", "socat");

        assertThat(run("ns3-mesh").ok()).contains("ttl=60", "crossed the mesh intact");
    }

    @Test
    void aCopyOfTheRoutingStudyGivesItsTableAndPlot() throws IOException {
        Needs.ns3();
        Path copy = directory.resolve("my study");
        Shell.run("cp", "-r", Shell.ROOT.resolve("examples/ns3-bursty-routing"), copy)
                .ok();
        String out = Shell.run("env", "-C", directory, "FADEWIRE=" + Shell.LAUNCHER, copy.resolve("run"), "--quick")
                .ok();
        double[] delivered = Files.readAllLines(directory.resolve("bursty-routing.csv")).stream()
                .filter(line -> line.startsWith("diamond,udp,0.3,plain,"))
                .mapToDouble(line -> 100 * Double.parseDouble(line.split(",", -1)[5]))
                .toArray();
        double mean = Arrays.stream(delivered).average().orElseThrow();
        double margin = 3.182
                * Math.sqrt(Arrays.stream(delivered)
                                .map(x -> (x - mean) * (x - mean))
                                .sum()
                        / 3
                        / 4);
        Matcher row = Pattern.compile("\n0.3" + " +([\\d.]+) \\+- +([\\d.]+)".repeat(4))
                .matcher(out);

        assertThat(row.find()).as(out).isTrue();
        assertThat(Double.parseDouble(row.group(1))).isCloseTo(mean, within(0.051));
        assertThat(Double.parseDouble(row.group(2))).isCloseTo(margin, within(0.051));
        assertThat(Double.parseDouble(row.group(7))).as("negative").isLessThan(Double.parseDouble(row.group(5)));
        assertThat(out).contains("TCP route breaks", "Negative bursts cost more");
        assertThat(directory.resolve("bursty-routing.svg"))
                .content()
                .contains("<polyline")
                .endsWith("</svg>\n");
    }

    private Shell.Result run(String example) {
        return run(directory, example);
    }

    static Shell.Result run(Path directory, String example, String... arguments) {
        return Shell.run(
                "env",
                "-C",
                directory,
                Shell.ROOT.resolve("examples").resolve(example).resolve("run"),
                List.of(arguments));
    }
}
