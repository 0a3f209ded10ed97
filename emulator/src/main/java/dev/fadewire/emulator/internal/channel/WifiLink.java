package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.phy.Standard;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The channel model of an 802.11 link. It sets each frame's airtime, and gives its bits the error rate of their SNR.
 *
 * @param standard null if it was given as {@code dot11g}, which times 802.11g's rates as at 2.4 GHz on any frequency
 * @param snrDb the mean, in the width of its own rate
 * @param pathLossDb NaN where the SNR was given, and so depends on neither power nor distance
 */
public record WifiLink(
        @Nullable Standard standard,
        PhyRate rate,
        PhyConfig phy,
        double snrDb,
        double hertz,
        double powerDbm,
        double exponent,
        double pathLossDb)
        implements ChannelModel {

    public boolean isDot11g() {
        return standard == null;
    }

    /** The path loss at this distance, or NaN if the user fixed the SNR. */
    public double pathLossDbAt(double metres) {
        return Double.isNaN(pathLossDb) ? pathLossDb : RadioMath.pathLossDb(metres, hertz, exponent);
    }

    /** The mean SNR for this transmit power, path loss and width. If the loss is NaN, it is the SNR that the user fixed. */
    public double snrDbAt(double sentDbm, double lossDb, int widthMhz) {
        return Double.isNaN(lossDb) ? snrDb : sentDbm - lossDb - phy.noiseDbm(widthMhz);
    }

    /** No frame takes less, whatever rate it asks for. */
    public long leastAirtimeNanos() {
        return PhyRate.OFDM_54.in(isDot11g() ? Band.GHZ_2_4 : Band.GHZ_5).airtimeNanos(0, false);
    }

    /** Under fading, it assumes that a frame is much shorter than a fade. */
    @Override
    public Optional<ErrorRates> errorRates(int bytes) {
        Fading fading = phy.fading();
        if (fading == null) {
            return Optional.of(ErrorRates.of(phy.errors().ber(rate, phy.symbolFading(), snrDb), bytes));
        }
        BerTable table = BerTable.of(phy.errors(), rate, phy.symbolFading());
        return Optional.of(
                new ErrorRates(fading.mean(gainDb -> table.decodedBer(snrDb + gainDb)), lossAt(rate, snrDb, bytes)));
    }

    /** All that its standard has at its width, streams and guard interval. */
    public List<PhyRate> rates() {
        return rate.format().hasMcsIndex()
                ? rate.family()
                : Objects.requireNonNullElse(standard, Standard.G).namedRates().stream()
                        .map(named -> named.in(rate.band()))
                        .sorted(Comparator.comparingDouble(PhyRate::mbit))
                        .toList();
    }

    /** The mean SNR at which this share of the frames of some rate is lost. */
    public double snrDbFor(PhyRate someRate, int bytes, double loss) {
        return RadioMath.crossing(meanDb -> lossAt(someRate, meanDb, bytes) - loss, -100, 150);
    }

    @Override
    public ChannelState start(RandomGenerator random) {
        return new WifiChannel(this, random);
    }

    private double lossAt(PhyRate someRate, double meanDb, int bytes) {
        BerTable table = BerTable.of(phy.errors(), someRate, phy.symbolFading());
        DoubleUnaryOperator loss = gainDb ->
                ErrorRates.of(table.decodedBer(meanDb + gainDb), bytes).per();
        return phy.fading() == null ? loss.applyAsDouble(0) : phy.fading().mean(loss);
    }
}
