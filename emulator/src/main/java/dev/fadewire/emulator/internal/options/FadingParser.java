package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.phy.SymbolFading;
import dev.fadewire.emulator.spi.Parameters;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a radio's fading. */
final class FadingParser {
    private static final double MOST_M = 32;
    private static final double MOST_K_DB = 30;

    private enum Kind {
        NONE,
        RAYLEIGH,
        RICIAN,
        NAKAGAMI
    }

    private static final Map<String, Kind> KINDS =
            Map.of("none", Kind.NONE, "rayleigh", Kind.RAYLEIGH, "rician", Kind.RICIAN, "nakagami", Kind.NAKAGAMI);

    private FadingParser() {}

    /** Rayleigh fading without a pace is new for each symbol. */
    static SymbolFading perSymbol(Parameters keys) {
        return kindOf(keys) == Kind.RAYLEIGH && !hasPace(keys) ? SymbolFading.RAYLEIGH : SymbolFading.NONE;
    }

    /** The fading that lasts, if there is any. Without a pace, it follows the stations. */
    static @Nullable Fading inTime(Parameters keys) {
        Kind kind = kindOf(keys);
        requireKind(keys, "k", kind == Kind.RICIAN, "rician");
        requireKind(keys, "m", kind == Kind.NAKAGAMI, "nakagami");
        requireKind(keys, "doppler", kind != Kind.NONE, "rayleigh");
        requireKind(keys, "speed", kind != Kind.NONE, "rayleigh");
        if (kind == Kind.NONE || perSymbol(keys) != SymbolFading.NONE) {
            return null;
        }
        if (hasPace(keys)) {
            keys.requireOneOf("doppler", "speed");
        }
        return new Fading(
                kind == Kind.RICIAN ? keys.value("k", FadingParser::kFactor) : 0,
                kind == Kind.NAKAGAMI ? keys.value("m", text -> Units.number(text, 0.5, MOST_M)) : 1,
                keys.value("doppler", Units::hertz, Double.NaN),
                keys.value(
                        "speed",
                        text -> text.equalsIgnoreCase("own") ? Double.NaN : Units.metresPerSecond(text),
                        Double.NaN));
    }

    private static Kind kindOf(Parameters keys) {
        return keys.value("fading", word -> Choices.pick("fading", word, KINDS), Kind.NONE);
    }

    private static boolean hasPace(Parameters keys) {
        return keys.has("doppler") || keys.has("speed");
    }

    private static double kFactor(String text) {
        double decibels = Units.decibels(text);
        if (decibels > MOST_K_DB) {
            throw new InputException("'" + text + "' leaves next to no fading. Give at most 30dB, or fading=none.");
        }
        return RadioMath.linear(decibels);
    }

    private static void requireKind(Parameters keys, String key, boolean fits, String example) {
        if (keys.has(key) && !fits) {
            throw new InputException(key + " would have no effect with this fading. Give fading=" + example
                    + ", or leave " + key + " out.");
        }
    }
}
