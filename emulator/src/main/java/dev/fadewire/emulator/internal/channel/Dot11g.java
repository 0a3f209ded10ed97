package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.phy.ErrorModel;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Map;

/**
 * An 802.11g link (Cocorada 2008). It sets the airtime, and exposes the whole MPDU.
 *
 * @param pathLossDb NaN where the SNR was given, and so depends on neither power nor distance
 */
record Dot11g(
        PhyRate rate,
        ErrorModel errors,
        Fading fading,
        double snrDb,
        double hertz,
        double powerDbm,
        double noiseDbm,
        double exponent,
        double pathLossDb)
        implements ChannelModel.OfSnr {
    private static final Map<String, Fading> FADINGS = Map.of("none", Fading.NONE, "rayleigh", Fading.RAYLEIGH);
    private static final Map<String, ErrorModel> ERROR_MODELS =
            Map.of("union-bound", ErrorModel.UNION_BOUND, "nist", ErrorModel.NIST);

    static Dot11g parse(Spec spec) {
        spec.allow("rate", "snr", "distance", "fading", "errors", "frequency", "power", "exponent", "noise-figure");
        PhyRate rate = spec.get("rate", PhyRate::parse).orElse(PhyRate.OFDM_54);
        ErrorModel errors = spec.get("errors", word -> Choices.pick("error model", word, ERROR_MODELS))
                .orElse(ErrorModel.UNION_BOUND);
        Fading fading = spec.get("fading", word -> Choices.pick("fading", word, FADINGS))
                .orElse(Fading.NONE);
        double hertz = spec.get("frequency", Units::hertz).orElse(2412e6);
        double powerDbm = spec.get("power", Units::dbm).orElse(20.0);
        double exponent =
                spec.get("exponent", text -> Units.number(text, 1, 10)).orElse(2.0);
        double noiseDbm = Radio.THERMAL_NOISE_DBM
                + spec.get("noise-figure", Units::decibels).orElse(5.0);
        spec.requireOneOf("snr", "19dB", "distance", "40m");
        double pathLossDb = spec.get("distance", Units::metres)
                .map(metres -> Radio.pathLossDb(metres, hertz, exponent))
                .orElse(Double.NaN);
        double snrDb = spec.get("snr", Units::decibels).orElse(powerDbm - pathLossDb - noiseDbm);
        return new Dot11g(rate, errors, fading, snrDb, hertz, powerDbm, noiseDbm, exponent, pathLossDb);
    }

    @Override
    public ErrorRates errorRates(int bytes) {
        return ErrorRates.of(errors.ber(rate, fading, snrDb), bytes);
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
