package dev.fadewire.emulator.internal.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.PortConfigs;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.phy.ErrorRateModel;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.SymbolFading;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The air alone, with frames that go past the DCF. Stations send at 20 dBm, over noise of -96.7 dBm. */
class MediumTest {
    private static final long MICRO = 1000;
    private static final long MILLI = 1_000_000;

    /**
     * 1,000 bytes at 54 Mbit/s take 178 us, and their bits start after 20. The other frame covers 60 to 110 us: bits 2,160 to
     * 4,860. The signal is -76.7 dBm, so 20 dB above the noise; the other is as strong as the noise, so 16.99 dB are left.
     */
    @Test
    void eachChunkOfAnOverlappedFrameHasItsOwnSinr() {
        MediumRig rig = new MediumRig("propagation matrix", "path-loss s1=96.7dB,s2=116.7dB", "", "");
        int trials = 20_000;
        for (int i = 0; i < trials; i++) {
            rig.sendRaw(1, 0, 1000, i * MILLI).sendRaw(2, 1, 150, i * MILLI + 60 * MICRO);
        }
        List<MediumRig.Aired> frames = rig.finish().of(1, MacHeader.Kind.UNACKNOWLEDGED);
        double clear = ErrorRateModel.UNION_BOUND.ber(PhyRate.OFDM_54, SymbolFading.NONE, 20);
        double overlapped = ErrorRateModel.UNION_BOUND.ber(PhyRate.OFDM_54, SymbolFading.NONE, 20 - 10 * Math.log10(2));
        double expected = 1 - Math.pow(1 - clear, 8000 - 2700) * Math.pow(1 - overlapped, 2700);

        assertThat(expected).isBetween(0.1, 0.9);
        assertThat(frames.get(0).lossProbability()).isCloseTo(expected, withinPercentage(1e-3));
        Odds.assertBinomial(
                frames.stream().filter(frame -> frame.fate() != Fate.INTACT).count(), trials, expected);
        int[] errorBits = frames.stream()
                .flatMapToInt(frame -> frame.errorBits().stream())
                .toArray();
        Odds.assertBinomial(
                IntStream.of(errorBits).filter(bit -> bit < 2160 || bit >= 4860).count(),
                errorBits.length,
                5300 * clear / (5300 * clear + 2700 * overlapped));
    }

    @ParameterizedTest
    @CsvSource({
        "60, 60, 0, collision in the preamble, collision: the receiver followed another frame",
        "60, 60, 10, collision in the preamble, collision: the receiver followed another frame",
        "60, 60, 50, collision, collision: the receiver followed another frame",
        "60, 90, 50, intact, collision: the receiver followed another frame",
        "90, 60, 50, collision: a stronger frame took over, intact",
        "65, 60, 50, collision, collision: the receiver followed another frame",
        "60, 60, 178, intact, intact"
    })
    void theFirstFrameIsReceivedUnlessOneMuchStrongerComes(
            int firstDb, int secondDb, int laterMicros, String first, String second) {
        MediumRig rig =
                new MediumRig("propagation matrix", "path-loss s1=" + firstDb + "dB,s2=" + secondDb + "dB", "", "");
        rig.sendRaw(1, 0, 1000, 0).sendRaw(2, 0, 1000, laterMicros * MICRO).finish();

        assertThat(rig.aired)
                .extracting(frame -> frame.fate() == Fate.INTACT ? "intact" : frame.why())
                .containsExactly(first, second);
    }

    @Test
    void aStationCannotReceiveWhileItSends() {
        MediumRig rig = new MediumRig("", "", "")
                .sendRaw(0, 1, 1000, 0)
                .sendRaw(1, 0, 100, 100 * MICRO)
                .finish();

        assertThat(rig.aired).extracting(MediumRig.Aired::why).containsOnly("the receiver was sending");
    }

    @Test
    void friisAndTheSpeedOfLightSetSignalAndArrival() {
        MediumRig rig = new MediumRig("rate 6mbit", "", "position 0,299.792458")
                .sendRaw(0, 1, 100, 0)
                .finish();

        assertThat(rig.aired.get(0).signalDbm()).isCloseTo(20 - 20 * Math.log10(4 * Math.PI * 2412), within(1e-9));
        assertThat(rig.deliveries).containsExactly(rig.aired.get(0).endNanos() + MICRO);
    }

    @Test
    void shadowingIsNormalAndTheSameBothWays() {
        String[] ring = IntStream.range(0, 2001)
                .mapToObj(i -> i == 0 ? "" : "position " + 10 * Math.cos(i) + "," + 10 * Math.sin(i))
                .toArray(String[]::new);
        Geometry geometry = new Geometry(ring.length, RandomStream.of(0));
        PortConfigs configs = new PortConfigs(Written.medium("", ring));
        for (int i = 0; i < ring.length; i++) {
            Settings settings = Written.settings("propagation log-distance:exponent=3,shadowing=6dB " + ring[i]);
            StationConfig config = configs.of(settings).station();
            geometry.configure(i, config, new WifiReception(config));
            geometry.place(i, settings.get(Setting.POSITION));
        }
        List<Neighbour> all = geometry.neighboursOf(0, 20, 20, 0);
        double meanDbm = 20 - 40.095 - 30;

        Odds.assertBinomial(
                all.stream().filter(each -> each.signalDbm() < meanDbm).count(), 2000, 0.5);
        Odds.assertBinomial(
                all.stream().filter(each -> each.signalDbm() < meanDbm - 6).count(), 2000, 0.158655);
        assertThat(geometry.neighboursOf(all.get(7).station(), 20, 20, 0))
                .filteredOn(each -> each.station() == 0)
                .extracting(Neighbour::signalDbm)
                .containsExactly(all.get(7).signalDbm());
    }

    @Test
    void aSenderReachesOnlyItsNeighboursOnItsChannel() {
        MediumRig rig = new MediumRig(
                "propagation log-distance:exponent=4",
                "",
                "position 30,0",
                "position 3000,0",
                "position 0,30 frequency 6",
                "position 0,-30 sensitivity -70dBm");

        assertThat(rig.send(0, -1, 100, 0).finish().receivers).containsExactly(1);
    }

    @Test
    void aStationFollowsItsWaypoints() {
        MediumRig rig = new MediumRig("", "", "position 10,0@1s;110,0@11s");
        for (int second = 0; second <= 12; second += 6) {
            rig.sendRaw(0, 1, 100, second * 1000L * MILLI);
        }

        assertThat(rig.finish().aired)
                .extracting(frame -> Math.round(Math.pow(10, (20 - 40.095 - frame.signalDbm()) / 20)))
                .containsExactly(10L, 60L, 110L);
    }

    @Test
    void eachPairHasAChannelStateOfItsOwn() {
        MediumRig rig = new MediumRig(
                "channel gilbert-elliott:good=100h,bad=100h,ber-bad=0.5",
                Collections.nCopies(201, "").toArray(String[]::new));
        rig.send(0, -1, 100, 0).send(0, -1, 100, 10 * MILLI).finish();
        Map<Integer, Long> copies =
                rig.receivers.stream().collect(Collectors.groupingBy(station -> station, Collectors.counting()));

        Odds.assertBinomial(copies.size(), 200, 0.5);
        assertThat(copies.values()).containsOnly(2L);
    }

    @Test
    void theReceptionModelCanBeReplaced() {
        ReceptionModel usual = new WifiReception(
                new PortConfigs(Written.medium("")).of(Settings.DEFAULTS).station());
        ReceptionModel hopeless = (ReceptionModel) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ReceptionModel.class},
                (self, method, arguments) ->
                        method.getName().equals("detectsPreamble") ? false : method.invoke(usual, arguments));
        MediumRig rig = new MediumRig(new RunningPlan<>(Written.medium("", "", ""), options -> hopeless));

        assertThat(rig.sendRaw(0, 1, 100, 0).finish().aired)
                .extracting(MediumRig.Aired::fate)
                .containsExactly(Fate.ERASED);
    }
}
