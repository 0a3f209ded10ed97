package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.PhyOptions;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * An 802.11g link (Cocorada 2008). It sets the airtime, and exposes the whole MPDU.
 *
 * @param pathLossDb NaN where the SNR was given, and so depends on neither power nor distance
 */
public record Dot11g(
        PhyRate rate, PhyOptions phy, double snrDb, double hertz, double powerDbm, double exponent, double pathLossDb)
        implements ChannelModel.OfSnr {
    static Dot11g parse(Spec spec) {
        spec.allow("rate", "snr", "distance", "fading", "errors", "frequency", "power", "exponent", "noise-figure");
        PhyRate rate = spec.get("rate", PhyRate::parse).orElse(PhyRate.OFDM_54);
        PhyOptions phy = PhyOptions.of(spec);
        double hertz = spec.get("frequency", Units::hertz).orElse(2412e6);
        double powerDbm = spec.get("power", Units::dbm).orElse(20.0);
        double exponent =
                spec.get("exponent", text -> Units.number(text, 1, 10)).orElse(2.0);
        spec.requireOneOf("snr", "19dB", "distance", "40m");
        double pathLossDb = spec.get("distance", Units::metres)
                .map(metres -> Radio.pathLossDb(metres, hertz, exponent))
                .orElse(Double.NaN);
        double snrDb = spec.get("snr", Units::decibels).orElse(powerDbm - pathLossDb - phy.noiseDbm());
        return new Dot11g(rate, phy, snrDb, hertz, powerDbm, exponent, pathLossDb);
    }

    /** NaN where the SNR was given. */
    public double pathLossDbAt(double metres) {
        return Double.isNaN(pathLossDb) ? pathLossDb : Radio.pathLossDb(metres, hertz, exponent);
    }

    /** For a frame of this power over this loss, or the given SNR if the loss is NaN. */
    public double snrDbAt(double sentDbm, double lossDb) {
        return Double.isNaN(lossDb) ? snrDb : sentDbm - lossDb - phy.noiseDbm();
    }

    BerTable tableOf(PhyRate someRate) {
        return BerTable.of(phy.errors(), someRate, phy.fading());
    }

    @Override
    public ErrorRates errorRates(int bytes) {
        return ErrorRates.of(phy.errors().ber(rate, phy.fading(), snrDb), bytes);
    }

    @Override
    public Channel start(RandomStream random) {
        return new Dot11gChannel(this, pathLossDb);
    }

    @Override
    public long leastAirtimeNanos() {
        return PhyRate.OFDM_54.airtimeNanos(0, false); // a frame may ask for any rate
    }
}
