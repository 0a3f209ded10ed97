package dev.fadewire.emulator.internal;

import java.math.BigDecimal;

/** Writes numbers for messages and labels. */
public final class Decimals {
    private Decimals() {}

    /** A number as a person would write it: no exponent and no trailing zeros. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
