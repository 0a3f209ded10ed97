package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.analysis.internal.check.CheckResult;
import dev.fadewire.analysis.internal.check.MacCheck;
import dev.fadewire.analysis.internal.check.Rule;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.serializers.capture.CaptureReader;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code check} on ns-3's own MAC, as its receiver, its senders and a bystander capture it. */
class CheckNs3IT {
    private static Path program;

    @TempDir
    Path directory;

    @BeforeAll
    static void build() {
        program = Ns3IT.build(Ns3IT.TEST_SOURCES.resolve("wifi-cell.cc"));
    }

    /** From 802.11n on, every station has QoS. */
    @ParameterizedTest
    @CsvSource({"a,0", "a,1", "b,0", "b,1", "g,0", "g,1", "n,1", "ac,1", "ax,1"})
    void raisesNoAlarm(String standard, int qos) throws IOException {
        int timed = 0;
        for (int choice = 0; choice < 16; choice++) {
            String cell = "--standard=%s --qos=%d --ap=%d --rts=%d --hidden=%d --tcp=%d"
                    .formatted(standard, qos, choice & 1, choice >> 1 & 1, choice >> 2 & 1, choice >> 3);
            Shell.run(program, Shell.words(cell), "--prefix=" + directory.resolve("cell"))
                    .ok();
            for (int node = 0; node < 4; node++) {
                CheckResult verdict = check(directory.resolve("cell-" + node + "-0.pcap"));

                assertThat(verdict.violations().stream().limit(5))
                        .as("%s at node %d", cell, node)
                        .isEmpty();
                timed += verdict.unjudged().containsKey(Rule.DIFS) ? 0 : 1;
            }
        }

        assertThat(timed).as("captures whose times were judged").isGreaterThan(32);
    }

    @Test
    void inspectGivesNoFcsAndNoRateThatTheCaptureHasNot() {
        String frames = Shell.fadewire(
                        "inspect",
                        "--json",
                        Shell.ROOT.resolve("analysis/src/test/resources/captures/he-two-streams.pcap"))
                .ok();

        assertThat(frames).doesNotContain("fcs");
        assertThat(frames.lines())
                .as("an HE frame and its ACK")
                .map(line -> line.contains("rate_mbit"))
                .containsExactly(false, true);
    }

    private static CheckResult check(Path capture) throws IOException {
        MacCheck check = new MacCheck();
        CaptureInput.forEach(CaptureReader.open(capture), capture.toString(), check::add);
        return check.judge(DcfConfig.DEFAULTS);
    }
}
