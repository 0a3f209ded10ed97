package dev.fadewire.emulator.internal.phy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class PhyRateTest {
    /** The table's head says where ns-3 departs from the standard. */
    @ParameterizedTest
    @CsvFileSource(resources = "/reference/ppdu-duration-ns3.csv", numLinesToSkip = 11)
    void airtimeIsThatOfNs3ButForItsDepartures(
            String standard,
            int mcs,
            int width,
            int streams,
            int gi,
            double mbit,
            int bytes,
            int preamble,
            double micros) {
        PhyRate rate = radio(standard + (standard.equals("a") ? ",rate=" : ",mcs=") + mcs + ",width=" + width
                        + ",streams=" + streams + ",gi=" + gi + "ns")
                .rate();
        double data = gi == 400 ? 4 * Math.ceil((micros - preamble) / 4 - 1e-9) : micros - preamble;
        double more = standard.equals("ac")
                ? 4
                : standard.equals("ax")
                        ? streams * (Map.of(800, 7.2, 1600, 8.0, 3200, 16.0).get(gi) - 8)
                        : 0;

        assertThat(rate.ppduNanos(bytes, false)).isEqualTo(Math.round(1000 * (preamble + more + data)));
        assertThat(rate.mbit()).isCloseTo(mbit, within(0.03)); // ns-3 keeps the fraction of a bit in each symbol
    }

    /**
     * With LDPC, 63 bytes need no tail and so fill two symbols of 260 bits. 100 bytes fill 4, whose 1,248 coded bits hold a
     * word of 1,296 that is shortened by 264.
     * At VHT MCS 9, one symbol of 1,872 bits would cost a word of 1,944 only 12. At VHT MCS 7 and 20 MHz, 5 symbols would cost it 64 of its
     * 324 parity bits with 320 shortened, so a sixth is added.
     */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "n,mcs=7 | 1538 | 228",
                "n,mcs=7,frequency=6 | 1538 | 234",
                "ac,mcs=9,width=80 | 1538 | 72",
                "ax,mcs=11,width=80 | 1538 | 70.4",
                "ax,mcs=11,width=80,frequency=5955MHz | 1538 | 70.4",
                "n,mcs=7,streams=3,width=40 | 200 | 56",
                "n,mcs=7,streams=3,width=40 | 199 | 52",
                "ac,mcs=7,streams=4,width=160 | 1163 | 56",
                "ac,mcs=7,streams=4,width=160 | 1164 | 60",
                "n,mcs=7 | 63 | 48",
                "n,mcs=7,ldpc | 63 | 44",
                "n,mcs=7,ldpc=true | 100 | 52",
                "ac,mcs=9,width=80,ldpc | 100 | 44",
                "ac,mcs=7,ldpc | 150 | 64",
                "ac,mcs=7 | 150 | 60"
            })
    void takesItsAirtime(String keys, int bytes, double micros) {
        assertThat(radio(keys).rate().ppduNanos(bytes, false)).isEqualTo(Math.round(1000 * micros));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/wifi-per-ns3.csv", numLinesToSkip = 7)
    void errorsAreThoseOfNs3(
            String model, String standard, int mcs, double at90, double at50, double at10, double at1) {
        assumeFalse(model.equals("table-bcc") && mcs > 9, "these rates have only LDPC");
        String keys = Map.of("nist", ",errors=nist", "table-ldpc", ",ldpc", "table-bcc", "")
                .get(model);
        WifiLink link = radio(standard + ",width=40,mcs=" + mcs + keys);

        Map.of(0.9, at90, 0.5, at50, 0.1, at10, 0.01, at1)
                .forEach((loss, snrDb) ->
                        assertThat(link.snrDbFor(link.rate(), 1458, loss)).isCloseTo(snrDb, within(0.02)));
    }

    @Test
    void eachStandardHasItsNumberOfRatesAndRadiotapKeepsThemAll() throws FormatException {
        Map<PpduFormat, Integer> counts = new EnumMap<>(PpduFormat.class);
        for (PpduFormat format : List.of(PpduFormat.HT, PpduFormat.VHT, PpduFormat.HE)) {
            for (int code = 0; code < 13 * 4 * 9 * 4; code++) {
                Optional<PhyRate> rate = PhyRate.ofIndex(
                        format,
                        code % 13,
                        20 << (code / 13 % 4),
                        1 + code / 52 % 9,
                        400 << (code / 468),
                        true,
                        Band.GHZ_2_4);
                if (rate.isPresent()) {
                    counts.merge(format, 1, Integer::sum);
                    RadiotapBuilder header = Radiotap.builder();
                    RadiotapRate.write(rate.get(), header);
                    RadioFrame frame = RadioFrame.find(
                                    LinkType.RADIOTAP, ByteBuffer.wrap(Arrays.copyOf(header.toBytes(), 60)))
                            .orElseThrow();

                    assertThat(RadiotapRate.of(frame)).isEqualTo(rate);
                    assertThat(rate.get().mbit()).isCloseTo(frame.rateMbit().orElseThrow(), within(0.05));
                }
            }
        }

        assertThat(counts)
                .containsExactly(
                        Map.entry(PpduFormat.HT, 8 * 2 * 4 * 2),
                        Map.entry(PpduFormat.VHT, (10 * 4 * 8 - 10) * 2),
                        Map.entry(PpduFormat.HE, 12 * 4 * 8 * 3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ac,mcs=9 | 802.11ac has no MCS 9 at 20 MHz with 1 stream",
                "ac,mcs=6,width=80,streams=3 | no MCS 6 at 80 MHz with 3 streams",
                "n,mcs=15 | count within one stream",
                "n,width=80 | 802.11n has no width=80",
                "n,streams=5 | at most 4",
                "ax,gi=400ns | no gi=400ns",
                "ac,frequency=2412MHz | 802.11ac has no channel at 2412MHz",
                "n,frequency=5955MHz | one of the standards ax",
                "ax,width=80,frequency=1 | no width of 80 MHz at 2.4 GHz",
                "a,rate=11 | 802.11a has no rate",
                "b,rate=54 | 802.11b has no rate",
                "g,mcs=3 | has no mcs",
                "n,rate=54 | takes mcs",
                "ax,mcs=11,ldpc=off | only with LDPC",
                "n,errors=union-bound | no formula",
                "be | unknown standard",
                "n,fading=rician,speed=1 | needs k",
                "n,k=6dB | fading=rician",
                "n,doppler=5Hz | no effect",
                "n,fading=nakagami,m=0.2,speed=1 | m: ",
                "n,fading=rayleigh,speed=1,doppler=1Hz | both",
                "n,fading=rayleigh,errors=table | without a memory"
            })
    void refusesByNameWhatIsNotThere(String keys, String phrase) {
        assertThatThrownBy(() -> radio(keys)).hasMessageContaining(phrase);
    }

    @ParameterizedTest
    @CsvSource({
        "2412, 20, 2422, 20, 0.5",
        "2412, 20, 2437, 20, 0",
        "2412, 40, 2432, 20, 0.5",
        "2462, 40, 2442, 20, 0.5",
        "5200, 80, 5180, 20, 0.25",
        "5180, 20, 5240, 80, 1",
        "5240, 40, 5260, 40, 0",
        "5180, 160, 5320, 80, 0.5",
        "5805, 80, 5745, 20, 0.25",
        "5975, 40, 5955, 20, 0.5"
    })
    void channelsOverlapByTheirShare(int mhz, int width, int otherMhz, int otherWidth, double share) {
        assertThat(Spectrum.of(1e6 * mhz, width).shareIn(Spectrum.of(1e6 * otherMhz, otherWidth)))
                .isEqualTo(share);
    }

    private static WifiLink radio(String keys) {
        return ChannelProviders.radio("wifi:standard=" + keys);
    }
}
