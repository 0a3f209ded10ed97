package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The channel wifi, as the commands and Wireshark show it. */
class WifiIT {
    @TempDir
    Path directory;

    @Test
    void ratesHasARowForEachRateThatTheStandardHas() {
        List<String> rows = Shell.fadewire(
                        Shell.words("rates --channel wifi:standard=ac,gi=400ns,mcs=3,snr=30dB --bytes 1458"))
                .ok()
                .lines()
                .toList();

        assertThat(rows)
                .hasSize(10)
                .startsWith("mcs,rate_mbit,airtime_us,snr_db", "0,7.22,1660,0.93")
                .endsWith("8,86.67,180,23.71");
        Shell.fadewire(Shell.words("rates --channel loss:p=1%")).assertRefused("no 802.11 rates");
    }

    /** What was written is replayed through an 802.11g channel at 15 dB, which carries 16-QAM and not 256-QAM. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "n,mcs=2,width=40,streams=2,gi=400ns | 90 | 7 | 136 | 20",
                "n,mcs=0,frequency=6 | 6.5 | 7 | 1322 | 20",
                "ac,mcs=9,width=80,streams=2,gi=400ns,ldpc | 866.7 | 8 | 56 | 0",
                "ax,mcs=3,width=160,gi=3200ns,frequency=5955MHz | 245 | 11 | 100 | 20"
            })
    void tsharkReadsTheRateBackAndAReplayKeepsIt(String keys, double mbit, String phy, int micros, int survivors) {
        Path air = directory.resolve("air.pcapng");
        Path out = directory.resolve("out.pcapng");
        Path again = directory.resolve("again.pcapng");
        Shell.fadewire(
                        Shell.words(
                                "simulate --traffic constant:rate=100/s,bytes=1000 --duration 200ms --channel wifi:snr=40dB,standard="
                                        + keys),
                        "--capture",
                        air)
                .ok();
        Shell.Result replay =
                Shell.fadewire("replay", air, out, Shell.words("--seed 1 --channel dot11g:snr=15dB --capture"), again);

        assertThat(replay.ok() + replay.err()).doesNotContain("no model");
        for (Path capture : List.of(air, again)) {
            assertThat(Tshark.fields(capture, "radiotap", "wlan_radio.data_rate", "wlan_radio.phy"))
                    .hasSize(20)
                    .allSatisfy(row -> {
                        assertThat(Double.parseDouble(row.get(0))).isCloseTo(mbit, within(0.1));
                        assertThat(row.get(1)).isEqualTo(phy);
                    });
        }
        List<String> arrivals = Tshark.column(out, "radiotap", "frame.time_epoch");
        assertThat(arrivals).hasSize(survivors);
        if (survivors > 0) {
            assertThat(new BigDecimal(arrivals.get(0))
                            .subtract(new BigDecimal(Tshark.column(air, "radiotap", "frame.time_epoch")
                                    .get(0)))
                            .movePointRight(6))
                    .isEqualByComparingTo(BigDecimal.valueOf(micros));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'--profile wifi-edge', 0.7, 1, 0.9",
        "'--channel dot11g:rate=24,snr=15dB,fading=rayleigh', -0.1, 0.1, 0.975"
    })
    void fitFindsAMemoryOnlyInAFadeThatLasts(String options, double least, double most, double prr) throws IOException {
        Path air = directory.resolve("air.pcapng");
        Shell.fadewire(
                        Shell.words("simulate --traffic constant:rate=1000/s,bytes=1000 --duration 30s --seed 1 "
                                + options),
                        "--capture",
                        air)
                .ok();
        JsonNode fit =
                new ObjectMapper().readTree(Shell.fadewire("fit", air, "--json").ok());

        assertThat(fit.get("beta").asDouble()).isBetween(least, most);
        assertThat(fit.get("prr").asDouble()).isCloseTo(prr, within(0.03));
    }

    @Test
    void estimateSimulatesAFadePlainlyAndRefusesToSplitIt() throws IOException {
        String channel = "wifi:standard=n,mcs=3,fading=rayleigh,doppler=20Hz";
        List<String> command = Shell.words(
                "estimate --traffic poisson:rate=500/s,bytes=164 --event burst>=1 --error 3% --seed 1 --channel "
                        + channel + ",snr=25dB");
        JsonNode estimate =
                new ObjectMapper().readTree(Shell.fadewire(command, "--json").ok());
        String curve = Shell.fadewire(Shell.words("curve --snr 25:25:1 --bytes 200 --channel " + channel))
                .ok()
                .strip();

        assertThat(estimate.get("method").asText()).isEqualTo("plain");
        assertThat(estimate.get("probability").asDouble())
                .isCloseTo(Double.parseDouble(curve.substring(curve.lastIndexOf(',') + 1)), withinPercentage(4 * 3));
        Shell.fadewire(command, "--method", "single-step").assertRefused("cannot be split");
    }

    @Test
    void checkPassesTheDcfAt5Ghz() {
        Path air = directory.resolve("air.pcapng");
        Shell.fadewire(
                        Shell.words(
                                "simulate --senders 3 --mac dcf:rts=500 --phy standard=a --traffic saturated --duration 200ms --seed 1 --capture"),
                        air)
                .ok();
        Shell.Result result = Shell.fadewire("check", air);

        assertThat(result.ok()).isEmpty();
        assertThat(result.err()).contains("Timestamps mark");
        assertThat(Tshark.column(air, "radiotap", "radiotap.channel.freq")).containsOnly("5180");
    }
}
