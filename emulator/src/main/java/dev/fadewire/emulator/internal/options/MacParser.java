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
    private static final DcfConfig USUAL = DcfConfig.USUAL;

    private MacParser() {}

    public static Optional<DcfConfig> parse(String text) {
        Spec spec = Spec.parse(text);
        if (!Choices.pick("MAC", spec.name(), Map.of("none", false, "dcf", true))) {
            spec.allow();
            return Optional.empty();
        }
        spec.allow("rts", "slot", "aifsn", "cw-min", "cw-max", "attempts", "long-attempts", "adapt");
        int cwMin = count(spec, "cw-min", 0, 32_767, USUAL.cwMin());
        return Optional.of(new DcfConfig(
                spec.get(
                                "slot",
                                word -> Choices.pick(
                                        "slot",
                                        word,
                                        Map.of("short", DcfConfig.SHORT_SLOT_NANOS, "long", DcfConfig.LONG_SLOT_NANOS)))
                        .orElse(USUAL.slotNanos()),
                count(spec, "aifsn", 1, 15, USUAL.aifsn()),
                cwMin,
                count(spec, "cw-max", cwMin, 32_767, Math.max(cwMin, USUAL.cwMax())),
                spec.get("rts", MacParser::threshold).orElse(USUAL.rtsBytes()),
                count(spec, "attempts", 1, 255, USUAL.shortAttempts()),
                count(spec, "long-attempts", 1, 255, USUAL.longAttempts()),
                spec.get("adapt", word -> Choices.pick("adaptation", word, Map.of("none", false, "arf", true)))
                        .orElse(USUAL.adaptsRate())));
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
