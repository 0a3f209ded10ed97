package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.PhyConfig;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.spi.ChannelModel;
import dev.fadewire.emulator.spi.ChannelState;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The channel model of an 802.11g link (Cocorada 2008). It sets each frame's airtime, and applies one bit error rate to
 * the whole MPDU.
 *
 * @param pathLossDb NaN where the SNR was given, and so depends on neither power nor distance
 */
public record Dot11g(
        PhyRate rate, PhyConfig phy, double snrDb, double hertz, double powerDbm, double exponent, double pathLossDb)
        implements ChannelModel {

    /** The path loss at this distance, or NaN if the user fixed the SNR. */
    public double pathLossDbAt(double metres) {
        return Double.isNaN(pathLossDb) ? pathLossDb : RadioMath.pathLossDb(metres, hertz, exponent);
    }

    /** The SNR for this transmit power and path loss. If the loss is NaN, it is the SNR that the user fixed. */
    public double snrDbAt(double sentDbm, double lossDb) {
        return Double.isNaN(lossDb) ? snrDb : sentDbm - lossDb - phy.noiseDbm();
    }

    BerTable tableOf(PhyRate someRate) {
        return BerTable.of(phy.errors(), someRate, phy.fading());
    }

    @Override
    public Optional<ErrorRates> errorRates(int bytes) {
        return Optional.of(ErrorRates.of(phy.errors().ber(rate, phy.fading(), snrDb), bytes));
    }

    @Override
    public ChannelState start(RandomGenerator random) {
        return new Dot11gChannel(this, pathLossDb);
    }
}
