package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads the option {@code mac}. */
public final class MacParser {
    private static final DcfConfig DEFAULTS = DcfConfig.DEFAULTS;

    private MacParser() {}

    public static Optional<DcfConfig> parse(String text) {
        Spec spec = Spec.parse(text);
        if (!Choices.pick("MAC", spec.name(), Map.of("none", false, "dcf", true))) {
            spec.allow();
            return Optional.empty();
        }
        spec.allow("rts", "slot", "aifsn", "cw-min", "cw-max", "attempts", "long-attempts", "adapt");
        int cwMin = count(spec, "cw-min", 0, 32_767, DEFAULTS.cwMin());
        return Optional.of(new DcfConfig(
                DcfConfig.SIFS_NANOS,
                spec.get(
                                "slot",
                                word -> Choices.pick(
                                        "slot",
                                        word,
                                        Map.of("short", DcfConfig.SHORT_SLOT_NANOS, "long", DcfConfig.LONG_SLOT_NANOS)))
                        .orElse(DEFAULTS.slotNanos()),
                count(spec, "aifsn", 1, 15, DEFAULTS.aifsn()),
                cwMin,
                count(spec, "cw-max", cwMin, 32_767, Math.max(cwMin, DEFAULTS.cwMax())),
                spec.get("rts", MacParser::threshold).orElse(DEFAULTS.rtsBytes()),
                count(spec, "attempts", 1, 255, DEFAULTS.shortAttempts()),
                count(spec, "long-attempts", 1, 255, DEFAULTS.longAttempts()),
                spec.get("adapt", word -> Choices.pick("adaptation", word, Map.of("none", false, "arf", true)))
                        .orElse(DEFAULTS.adaptsRate())));
    }

    private static int threshold(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "", "on" -> 0;
            case "off" -> Integer.MAX_VALUE;
            default -> (int) Units.count(text.replaceFirst("(?i)\\s*b$", ""), 0, 1 << 20);
        };
    }

    private static int count(Spec spec, String key, int least, int most, int otherwise) {
        return spec.get(key, text -> (int) Units.count(text, least, most)).orElse(otherwise);
    }
}
