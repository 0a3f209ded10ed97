package dev.fadewire.emulator.internal.phy;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Map;

/**
 * What a radio is like, apart from its power and its sensitivity.
 *
 * @param captureDb a frame this much stronger takes the receiver away from the one that it follows
 */
public record PhyOptions(ErrorModel errors, Fading fading, double noiseDbm, double captureDb) {
    private static final Map<String, Fading> FADINGS = Map.of("none", Fading.NONE, "rayleigh", Fading.RAYLEIGH);
    private static final Map<String, ErrorModel> ERROR_MODELS =
            Map.of("union-bound", ErrorModel.UNION_BOUND, "nist", ErrorModel.NIST);

    /** As in {@code errors=nist,capture=off}. */
    public static PhyOptions parse(String text) {
        return of(Spec.parse("phy:" + text).allow("errors", "fading", "noise-figure", "capture"));
    }

    public static PhyOptions of(Spec spec) {
        return new PhyOptions(
                spec.get("errors", word -> Choices.pick("error model", word, ERROR_MODELS))
                        .orElse(ErrorModel.UNION_BOUND),
                spec.get("fading", word -> Choices.pick("fading", word, FADINGS))
                        .orElse(Fading.NONE),
                Radio.THERMAL_NOISE_DBM
                        + spec.get("noise-figure", Units::decibels).orElse(5.0),
                spec.get(
                                "capture",
                                word -> word.equalsIgnoreCase("off") ? Double.POSITIVE_INFINITY : Units.decibels(word))
                        .orElse(10.0));
    }
}
