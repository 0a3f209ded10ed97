package dev.fadewire.emulator.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.ErrorRateModel;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.SymbolFading;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class Dot11gTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/dot11g-union-bound.csv", numLinesToSkip = 1)
    void unionBoundHasTheReferenceRates(int mbit, String fading, double snrDb, double ber, double per) {
        ChannelModel.ErrorRates rates =
                ChannelProviders.errorRates("dot11g:rate=" + mbit + ",fading=" + fading, snrDb, 1000);

        assertThat(rates.ber()).isCloseTo(ber, withinPercentage(1e-6));
        assertThat(rates.per()).isCloseTo(per, withinPercentage(1e-6));
    }

    /** ns-3 printed six digits. */
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/dot11g-nist-ns3.csv", numLinesToSkip = 1)
    void nistHasTheRatesOfNs3(int mbit, double snrDb, int bytes, double per) {
        assertThat(ChannelProviders.errorRates("dot11g:errors=nist,rate=" + mbit, snrDb, bytes)
                        .per())
                .isCloseTo(per, withinPercentage(5e-4));
    }

    @ParameterizedTest
    @CsvSource({
        "6, -2.26, 3.85", "9, 2.31, 6.73", "12, 0.75, 6.86", "18, 5.32, 9.74",
        "24, 7.18, 13.38", "36, 12.00, 16.48", "48, 16.22, 21.23", "54, 17.95, 22.49"
    })
    void losesATenthAtTheTabulatedSnr(int mbit, double unionBoundDb, double nistDb) {
        Map.of("union-bound", unionBoundDb, "nist", nistDb).forEach((errors, snrDb) -> {
            String channel = "dot11g:rate=" + mbit + ",errors=" + errors;
            double per = ChannelProviders.errorRates(channel, snrDb, 1000).per();

            assertThat(ChannelProviders.errorRates(channel, snrDb - 0.005, 1000).per())
                    .isGreaterThan(0.1);
            assertThat(ChannelProviders.errorRates(channel, snrDb + 0.005, 1000).per())
                    .isLessThan(0.1);
            Odds.assertBinomial(
                    new ChannelRig(channel + ",snr=" + snrDb + "dB").losses(100_000, 1, 1000, 0), 100_000, per);
        });
    }

    /** The table has the SNR at which ns-3 3.37's DsssErrorRateModel loses so many frames. */
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/dot11b-ns3.csv", numLinesToSkip = 1)
    void dot11bIsWithinAThirdOfADecibelOfNs3(String mbit, int bytes, double per, double snrDb) {
        assertThat(ChannelProviders.errorRates("dot11g:rate=" + mbit, snrDb - 1.0 / 3, bytes)
                        .per())
                .isGreaterThan(per);
        assertThat(ChannelProviders.errorRates("dot11g:rate=" + mbit, snrDb + 1.0 / 3, bytes)
                        .per())
                .isLessThan(per);
    }

    @ParameterizedTest
    @FieldSource("dev.fadewire.emulator.internal.phy.PhyRate#OF_802_11G")
    void tableIsWithinAMillionthOfTheFormulas(PhyRate rate) {
        SplittableRandom random = new SplittableRandom(5);
        for (ErrorRateModel model : List.of(ErrorRateModel.UNION_BOUND, ErrorRateModel.NIST)) {
            for (SymbolFading fading : SymbolFading.values()) {
                for (int i = 0; i < 3000; i++) {
                    double snrDb = i % 3 == 0 ? random.nextDouble(-100, 150) : random.nextDouble(-15, 40);
                    double exact = model.ber(rate, fading, snrDb);

                    assertThat(BerTable.of(model, rate, fading).ber(snrDb))
                            .as("%s %s at %f dB", model, fading, snrDb)
                            .isCloseTo(exact, within(1e-6 * exact + 1e-130));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "54, 1536, 254",
        "24, 14, 34",
        "6, 14, 50",
        "9, 100, 118",
        "1, 14, 304",
        "5.5, 100, 338",
        "11, 1536, 1310"
    })
    void takesItsAirtime(String mbit, int bytes, long micros) {
        assertThat(new ChannelRig("dot11g:snr=40dB,rate=" + mbit)
                        .send(0, bytes, 0)
                        .durationNanos())
                .isEqualTo(1000 * micros);
    }

    /** At 2412 MHz the first metre costs 40.095 dB, and 40 m cost 16.021 dB more for each unit of the exponent. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "distance=40m | -52.136 | -96.7",
                "distance=40m,exponent=3.5,power=15dBm,noise-figure=0dB | -81.167 | -101.7"
            })
    void derivesTheSnrFromDistance(String keys, double signalDbm, double noiseDbm) {
        Transmission transmission = new ChannelRig("dot11g:" + keys).send(0, 100, 0);

        assertThat(transmission.signalDbm()).isCloseTo(signalDbm, within(0.002));
        assertThat(transmission.noiseDbm()).isCloseTo(noiseDbm, within(1e-9));
    }
}
