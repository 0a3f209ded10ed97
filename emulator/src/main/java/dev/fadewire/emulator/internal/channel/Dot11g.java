package dev.fadewire.emulator.internal.channel;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.ErrorModel;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** An 802.11g link at a steady mean SNR (Cocorada 2008). It sets the airtime, and exposes the whole MPDU. */
record Dot11g(
        PhyRate rate, ErrorModel errors, Fading fading, double snrDb, double hertz, double powerDbm, double noiseDbm)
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
        double snrDb = spec.get("distance", Units::metres)
                .map(metres -> powerDbm - Radio.pathLossDb(metres, hertz, exponent) - noiseDbm)
                .orElseGet(() -> spec.require("snr", Units::decibels, "19dB"));
        return new Dot11g(rate, errors, fading, snrDb, hertz, powerDbm, noiseDbm);
    }

    @Override
    public ErrorRates errorRates(int bytes) {
        return ErrorRates.of(errors.ber(rate, fading, snrDb), bytes);
    }

    @Override
    public Channel start(RandomStream random) {
        record AtRate(double hazardPerBit, String label) {}
        Map<PhyRate, AtRate> byRate = new EnumMap<>(PhyRate.class);
        for (PhyRate each : PhyRate.values()) {
            // A bound may reach 1, but a decoder that has given up gets half the bits right.
            double ber = Math.min(0.5, BerTable.of(errors, each, fading).ber(snrDb));
            String label = "dot11g, " + Units.plain(each.mbit()) + " Mbit/s at "
                    + Units.plain(Math.rint(snrDb * 10) / 10) + " dB";
            byRate.put(each, new AtRate(Exposure.hazardOf(ber), label));
        }
        return transmission -> {
            PhyRate used = Objects.requireNonNullElse(transmission.frame().phyRate(), rate);
            AtRate at = requireNonNull(byRate.get(used));
            transmission.sendAt(used);
            transmission.tune(hertz);
            transmission.measure(powerDbm, noiseDbm + snrDb, noiseDbm);
            transmission.exposure().add(transmission.bits(), at.hazardPerBit());
            transmission.blame(at.label());
        };
    }
}
