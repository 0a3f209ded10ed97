package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code simulate}, and {@code check} on what it and ns-3 capture. */
@Execution(ExecutionMode.CONCURRENT)
class SimulateIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--rate 10mbit --traffic saturated:bytes=1500                            | 10",
                "--rate 10mbit --traffic constant:rate=2mbit,bytes=500 --delay 1ms       | 2",
                "--rate 1gbit --traffic poisson:load=0.5,bytes=1000 --channel loss:p=20% | 400",
                "--mac dcf --channel dot11g:rate=54,snr=40dB --traffic saturated         | 30.5",
                "--senders 10 --channel dot11g:rate=54,snr=40dB --traffic saturated      | 28.01"
            })
    void goodputIsWhatTheLinkIsWorth(String options, double mbit) throws IOException {
        Path file = Files.writeString(
                directory.resolve("out.json"),
                Shell.fadewire("simulate", Shell.words(options), "--seed", 1, "--json")
                        .ok());
        JsonNode result = Frames.summary(file);

        assertThat(result.get("goodput_mbit").asDouble()).isCloseTo(mbit, withinPercentage(1));
        assertThat(result.at("/delay_ms/p99").asDouble())
                .isGreaterThanOrEqualTo(result.at("/delay_ms/p50").asDouble())
                .isPositive();
        assertThat(result.get("collisions").asLong() > 0).isEqualTo(options.contains("senders"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--traffic saturated                                  | cannot be saturated",
                "--traffic poisson:load=0.5                           | Add --rate",
                "--rate 1mbit                                         | there is no traffic",
                "--traffic saturated --mac dcf --rate 10mbit          | the rate is the PHY's",
                "--traffic saturated --rate 1mbit --power 10dBm       | Add --mac dcf",
                "--traffic saturated --senders 2 --path-loss sendr1=9dB | Did you mean 'sender1'",
                "--traffic saturated --senders 2 --capture /dev/null,heard-by=x | unknown station 'x'"
            })
    void refusesWhatCannotWork(String options, String phrase) {
        Shell.fadewire("simulate", Shell.words(options)).assertRefused(phrase);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dcf", "dcf:rts=500,adapt=arf"})
    void theAirOfHiddenStationsIsWellFormedInOrderAndLawfulFromEveryView(String mac) {
        Path above = directory.resolve("above.pcapng");
        Path left = directory.resolve("left.pcapng");
        Path middle = directory.resolve("middle.pcapng");
        Shell.fadewire(
                        "simulate",
                        Shell.ROOT.resolve("examples/hidden-terminal/scenario.yaml"),
                        "--mac",
                        mac,
                        Shell.words("--duration 1s --seed 1 --channel ber:p=1e-5"),
                        "--capture",
                        above,
                        "--capture",
                        left + ",heard-by=left",
                        "--capture",
                        middle + ",heard-by=middle")
                .ok();

        assertThat(
                        Tshark.count(
                                above,
                                "frame.time_delta < 0 || (radiotap.flags.badfcs == 0 && (_ws.malformed || wlan.fcs.status != 1))"))
                .isZero();
        assertThat(Tshark.count(above, "frame.comment contains \"collision\"")).isGreaterThan(50);
        assertThat(Tshark.column(left, "wlan.fc.type == 2 && radiotap.flags.badfcs == 0", "wlan.ta"))
                .containsOnly("02:00:00:00:00:02");
        for (Path view : List.of(above, left, middle)) {
            assertThat(Shell.fadewire("check", view).ok()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--senders 8 --traffic saturated",
                "--senders 3 --traffic poisson:load=0.6,bytes=200 --mac dcf:rts=0 --rate 11mbit"
            })
    void checkAppliesEveryRuleToOurOwnCellAndFindsNothing(String options) {
        Path air = directory.resolve("air.pcapng");
        Shell.fadewire("simulate", Shell.words(options + " --duration 2s --seed 1"), "--capture", air)
                .ok();
        Shell.Result result = Shell.fadewire("check", air);

        assertThat(result.ok()).isEmpty();
        assertThat(result.err())
                .contains("no violations", "mark the start of a frame")
                .doesNotContain("Not judged");
    }

    @Test
    void checkFailsAndNamesTheFramesWhereStationsWaitTooLittle() throws IOException {
        Path air = directory.resolve("air.pcapng");
        Shell.fadewire(
                        "simulate",
                        Shell.words("--mac dcf:aifsn=1 --traffic saturated --duration 100ms --seed 1"),
                        "--capture",
                        air)
                .ok();
        Shell.Result result = Shell.fadewire("check", air, "--json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(new ObjectMapper().readTree(result.out()).get("violations"))
                .isNotEmpty()
                .allMatch(each -> each.get("rule").asText().equals("difs")
                        && each.get("found").asText().equals("19 us"));
        assertThat(Shell.fadewire("check", air, "--mac", "dcf:aifsn=1").ok()).isEmpty();
    }

    @Test
    void checkIsSilentOnNs3sCaptures() {
        Needs.ns3();
        Path program = Path.of(
                Shell.run(Shell.ROOT.resolve("bridge/cpp/ns3/build"), Shell.ROOT.resolve("benchmarks/dcf-ns3.cc"))
                        .ok()
                        .strip(),
                "dcf-ns3");
        for (String options : List.of("--standard=a", "--standard=g --rts=0")) {
            Shell.run(
                            program,
                            Shell.words(options + " --senders=5 --duration=500ms"),
                            "--pcap=" + directory.resolve("ns3"))
                    .ok();
            for (String node : List.of("0", "1")) {
                Shell.Result result = Shell.fadewire("check", directory.resolve("ns3-" + node + "-0.pcap"));

                assertThat(result.ok()).isEmpty();
                assertThat(result.err())
                        .contains("the start of a sent frame, and the end of a received one")
                        .doesNotContain("coarse");
            }
        }
    }
}
