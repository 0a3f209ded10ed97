package dev.fadewire.emulator.internal.medium;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.phy.ErrorRateModel;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.SymbolFading;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.space.ConstantVelocity;
import dev.fadewire.emulator.internal.space.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fading and the newer rates, on a link and on shared air. */
class WifiTest {
    private static final long MILLI = 1_000_000;
    private static final String FADING = "channel wifi:standard=n,mcs=3,snr=20dB,fading=rayleigh,doppler=10Hz";

    /** The signal of each frame in dBm, and its chance of loss. */
    private static final class Link implements FrameListener<Frame> {
        final RunningPlan<Frame> running;
        final List<Double> signals = new ArrayList<>();
        double loss;

        Link(String options) {
            running = Plan.onlyLink(Written.settings(options), Written.settings(options))
                    .start();
        }

        double send(int port, int bytes, long nanos) {
            running.engine().offer(port, new MediumRig.Raw(bytes, MacHeader.UNREADABLE), nanos, this);
            return signals.get(signals.size() - 1);
        }

        @Override
        public void transmitted(int port, Frame frame, Transmission transmission, boolean arrives) {
            signals.add(transmission.signalDbm());
            loss = transmission.lossProbability();
        }
    }

    @Test
    void aLinkFadesAlikeBothWaysHoweverMuchEachCarriesAndAnotherSeedOtherwise() {
        Link link = new Link(FADING);
        Link other = new Link(FADING + " seed 2");
        for (long nanos = 0; nanos < 1000 * MILLI; nanos += MILLI) {
            double forward = link.send(0, 100, nanos);
            if (nanos % (70 * MILLI) == 0) {
                assertThat(link.send(1, 100, nanos)).isEqualTo(forward).isNotEqualTo(other.send(0, 100, nanos));
            }
        }

        assertThat(Collections.max(link.signals) - Collections.min(link.signals))
                .isGreaterThan(15);
    }

    @Test
    void aChangeOfTheSnrOrTheSpeedGoesOnWithTheSameFade() {
        Link changed = new Link(FADING);
        Link steady = new Link(FADING);
        changed.running.engine().advance(1000 * MILLI, changed);
        changed.running.change(
                0, Written.settings(FADING.replace("20dB", "30dB").replace("10Hz", "20Hz")));

        // The preamble and half the frame are 54 us, in which the faster one gains 0.0005 wavelengths.
        assertThat(changed.send(0, 100, 1100 * MILLI) - steady.send(0, 100, 1200 * MILLI))
                .isCloseTo(10, within(0.2));
    }

    /** A frame is lost if a fade is there at its start, or begins during it. */
    @Test
    void aLongFrameMeetsTheFadeAsItChanges() {
        String channel = "wifi:standard=n,mcs=0,snr=21dB,fading=rayleigh,doppler=100Hz";
        WifiLink model = ChannelProviders.radio(channel);
        double atOnce = model.errorRates(4000).orElseThrow().per();
        SummaryStatistics losses = new SummaryStatistics();
        for (int seed = 0; seed < 4000; seed++) {
            Link link = new Link("channel " + channel + " seed " + seed);
            link.send(0, 4000, 0);
            losses.addValue(link.loss);
        }
        double rho = Math.sqrt(atOnce);
        double begun =
                Math.sqrt(2 * Math.PI) * 100 * rho * (double) model.rate().airtimeNanos(4000, false) / 1e9;

        assertThat(atOnce).isLessThan(0.012);
        // Only a few of a frame's bits are in a fade, so the level that loses it is up to 2 dB lower.
        assertThat(losses.getMean()).isBetween(0.8 * begun - 0.02, atOnce + begun + 0.02);
    }

    @Test
    void shortFramesAreLostAsTheCurveSays() {
        String channel = "wifi:standard=ax,mcs=7,width=80,snr=25dB,fading=rician,k=3dB,speed=0.5";
        SummaryStatistics losses = new SummaryStatistics();
        for (int seed = 0; seed < 3000; seed++) {
            Link link = new Link("channel " + channel + " seed " + seed);
            link.send(0, 1500, 3_600_000 * MILLI);
            losses.addValue(link.loss);
        }

        assertThat(losses.getMean())
                .isCloseTo(
                        ChannelProviders.errorRates(channel, 25, 1500).per(),
                        within(4.5 * losses.getStandardDeviation() / Math.sqrt(3000)));
    }

    @ParameterizedTest
    @CsvSource({"20, -93.96", "40, -90.95", "160, -84.93"})
    void noiseGrowsWithTheWidth(int width, double noiseDbm) {
        WifiLink link = ChannelProviders.radio("wifi:standard=ax,distance=10m,width=" + width);

        assertThat(link.snrDb()).isCloseTo(20 - 66.73 - noiseDbm, within(0.01));
    }

    @Test
    void aLinkHasNoSpeedOfItsOwn() {
        assertThatThrownBy(() -> new Link("channel wifi:standard=n,snr=20dB,fading=rician,k=6dB"))
                .hasMessageContaining("doppler=11Hz");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "frequency 36 | 802.11g has no channel at 5180MHz",
                "phy standard=ac frequency 6 | 802.11ac has no channel",
                "phy standard=n rate 54mbit | give mcs",
                "phy mcs=3 | needs a standard",
                "phy standard=a rate 11mbit | 802.11a has no 11mbit"
            })
    void aStationsOptionsMustFitEachOther(String options, String phrase) {
        assertThatThrownBy(() -> Written.medium(options, "", "")).hasMessageContaining(phrase);
    }

    /** 1,540 bytes take 40 + 4 * 11 us at this rate. */
    @Test
    void at5GhzTheAckFollowsAfter16UsAtTheReferenceRate() {
        MediumRig rig = new MediumRig("phy standard=ac,mcs=7,width=80", "", "")
                .send(0, 1, 1500, MILLI)
                .finish();
        MediumRig.Aired data = rig.aired.get(0);
        MediumRig.Aired ack = rig.aired.get(1);

        assertThat(List.of(
                        data.endNanos() - data.startNanos(),
                        ack.startNanos() - data.endNanos(),
                        ack.endNanos() - ack.startNanos()))
                .containsExactly(84_000L, 16_000L, 28_000L);
        assertThat(data.header().durationMicros()).isEqualTo(44);
    }

    @Test
    void pairsFadeAlikeBothWaysAndApartFromEachOther() {
        MediumRig rig =
                new MediumRig("phy standard=a,rate=6,fading=rayleigh,doppler=5Hz", "", "position 5,0", "position 0,5");
        for (int round = 0; round < 2000; round++) {
            rig.sendRaw(0, 1, 20, 50 * MILLI * round)
                    .sendRaw(1, 0, 20, 50 * MILLI * round + 100_000)
                    .sendRaw(0, 2, 20, 50 * MILLI * round + 200_000);
        }
        List<MediumRig.Aired> aired = rig.finish().aired;

        assertThat(correlation(aired, 3, 0, 1)).isGreaterThan(0.999);
        assertThat(correlation(aired, 3, 0, 2)).isCloseTo(0, within(0.1));
    }

    /** At 5180 MHz, 1 m/s is 17.28 Hz. The level of the mean is crossed downwards 0.922 times in each wavelength. */
    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "3, 4"})
    void theFadeFollowsTheStationsOwnSpeeds(double first, double second) {
        MediumRig rig =
                new MediumRig("phy standard=a,rate=6,fading=nakagami,m=1 propagation matrix", "path-loss s1=60dB", "");
        rig.medium.move(0, new ConstantVelocity(0, Position.ORIGIN, new Position(first, 0, 0)));
        rig.medium.move(1, new ConstantVelocity(0, Position.ORIGIN, new Position(0, second, 0)));
        for (int round = 0; round < 40_000; round++) {
            rig.sendRaw(0, 1, 20, MILLI / 2 * round);
        }
        List<MediumRig.Aired> aired = rig.finish().aired;
        long crossings = IntStream.range(1, aired.size())
                .filter(i -> aired.get(i).signalDbm() < -40 && aired.get(i - 1).signalDbm() >= -40)
                .count();
        double expected = 20 * 0.922 * 17.28 * Math.hypot(first, second);

        assertThat((double) crossings).isCloseTo(expected, within(4.5 * Math.sqrt(expected)));
    }

    /** The mean signal is at the sensitivity, which Rayleigh's gain exceeds for 1 / e of the time. */
    @Test
    void aFadeHidesASenderFromCarrierSense() {
        MediumRig rig = new MediumRig(
                "phy standard=a,rate=6,fading=rayleigh,doppler=100Hz propagation matrix sensitivity -80dBm",
                "path-loss s1=100dB",
                "");
        for (int round = 0; round < 2000; round++) {
            rig.sendRaw(0, 1, 1000, 50 * MILLI * round).send(1, -1, 20, 50 * MILLI * round + MILLI / 2);
        }
        long deferred = rig.finish().aired.stream()
                .filter(frame -> frame.sender() == 1 && frame.startNanos() % (50 * MILLI) > MILLI)
                .count();

        Odds.assertBinomial(deferred, 2000, 1 / Math.E);
    }

    /** The wanted signal is 20 dB above the noise, and the other as strong as the noise, before the share is taken. */
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 0.75", "3, 0.5", "4, 0.25", "5, 0", "6, 0"})
    void anOverlappingChannelDisturbsByItsShare(int channel, double share) {
        MediumRig rig = new MediumRig(
                        "propagation matrix",
                        "path-loss s1=96.7dB",
                        "",
                        "path-loss s1=116.7dB frequency " + channel + " rate 6mbit")
                .sendRaw(2, 1, 2000, 0)
                .sendRaw(0, 1, 1000, MILLI)
                .finish();
        double ber =
                ErrorRateModel.UNION_BOUND.ber(PhyRate.OFDM_54, SymbolFading.NONE, 20 - 10 * Math.log10(1 + share));

        assertThat(rig.aired.get(1).lossProbability()).isCloseTo(1 - Math.pow(1 - ber, 8000), withinPercentage(0.01));
    }

    @Test
    void aStrongSignalOnAnotherChannelIsSensedButNotRead() {
        MediumRig rig = new MediumRig("", "frequency 3", "", "")
                .sendRaw(0, 1, 1500, 0)
                .send(2, -1, 20, 50_000)
                .finish();

        assertThat(rig.aired.get(0).why()).contains("another channel");
        assertThat(rig.aired.get(1).startNanos()).isGreaterThan(rig.aired.get(0).endNanos());
    }

    /** The station is carried to and fro over 5 m, at the same distance from the other. */
    @ParameterizedTest
    @CsvSource({"phy standard=g, '', 10", "'', ',decorrelation=2.5m', 2.5", "'', '', Infinity"})
    void shadowingIsCorrelatedOverDistance(String radio, String key, double metres) {
        MediumRig rig = new MediumRig(radio + " propagation log-distance:shadowing=6dB" + key, "", "position 10,2.5");
        for (int round = 0; round < 8000; round++) {
            rig.medium.move(1, new Position(10, round % 2 == 0 ? 2.5 : -2.5, 0));
            rig.sendRaw(0, 1, 20, MILLI * round).medium.advance(MILLI * (round + 1), rig);
        }
        double[] signals = rig.finish().aired.stream()
                .mapToDouble(MediumRig.Aired::signalDbm)
                .toArray();

        if (Double.isInfinite(metres)) {
            assertThat(signals).containsOnly(signals[0]);
        } else {
            assertThat(new PearsonsCorrelation()
                            .correlation(Arrays.copyOf(signals, 7999), Arrays.copyOfRange(signals, 1, 8000)))
                    .isCloseTo(Math.exp(-5 / metres), within(4.5 / Math.sqrt(8000)));
            assertThat(Math.sqrt(StatUtils.variance(signals))).isCloseTo(6, within(0.35));
        }
    }

    @Test
    void aCopyMeetsTheSameFade() {
        MediumRig rig = new MediumRig("phy standard=n,fading=rician,k=3dB", "", "position random:width=30m,speed=2")
                .send(0, 1, 500, 0)
                .send(0, 1, 500, 100 * MILLI);
        MediumRig listener = new MediumRig("", "", "");
        MediumEngine<Frame> copy = rig.medium.copy();
        rig.aired.clear();
        rig.finish();
        copy.advance(Long.MAX_VALUE / 2, listener);

        assertThat(listener.aired).isNotEmpty().isEqualTo(rig.aired);
    }

    /** Of the powers of two frames of each round. */
    private static double correlation(List<MediumRig.Aired> aired, int round, int first, int second) {
        IntFunction<double[]> powers = place -> IntStream.range(0, aired.size() / round)
                .mapToDouble(i -> Math.pow(10, aired.get(round * i + place).signalDbm() / 10))
                .toArray();
        return new PearsonsCorrelation().correlation(powers.apply(first), powers.apply(second));
    }
}
