package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;

/**
 * Converts typed values to the text of options, so that each option has one parser, and a run can report and record it.
 */
final class Texts {
    private Texts() {}

    static String of(Duration time) {
        return BigDecimal.valueOf(time.getSeconds())
                        .add(BigDecimal.valueOf(time.getNano(), 9))
                        .stripTrailingZeros()
                        .toPlainString()
                + "s";
    }

    /** Refuses a text that is no value of the option. */
    static String checked(Setting<?> setting, String text) {
        Settings.of(Map.of(setting.key(), text));
        return text;
    }
}
