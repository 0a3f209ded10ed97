package dev.fadewire.analysis.internal.fit;

import dev.fadewire.emulator.internal.options.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;

/**
 * A model that was fitted to a trace.
 *
 * @param parameters the fitted values, by their names in the link options
 * @param options the link options that select this model
 */
public record FittedModel(String name, Map<String, Double> parameters, Settings options) {
    /** Formats a probability for a link option, with as many digits as a trace can determine. */
    static String text(double value) {
        return BigDecimal.valueOf(value)
                .setScale(9, RoundingMode.HALF_EVEN)
                .round(new MathContext(7))
                .stripTrailingZeros()
                .toPlainString();
    }
}
