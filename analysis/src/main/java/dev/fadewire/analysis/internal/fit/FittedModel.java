package dev.fadewire.analysis.internal.fit;

import dev.fadewire.emulator.internal.link.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;

/**
 * A model that was fitted to a trace.
 *
 * @param parameters by their names in the link options
 * @param options what makes a link run it
 */
public record FittedModel(String name, Map<String, Double> parameters, Settings options) {
    /** A probability as an option's value, with all the digits that a trace can tell. */
    static String text(double value) {
        return BigDecimal.valueOf(value)
                .setScale(9, RoundingMode.HALF_EVEN)
                .round(new MathContext(7))
                .stripTrailingZeros()
                .toPlainString();
    }
}
