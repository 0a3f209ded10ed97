package dev.fadewire.emulator.internal.random;

import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * How often something happens, as in {@code 1%} or {@code 1%,correlation=25%}.
 *
 * @param correlation between one outcome and the next; it does not move the mean
 */
public record Chance(double probability, double correlation) {
    /** From the subject and the key {@code correlation}. */
    public static Chance of(Spec spec) {
        return new Chance(Units.probability(spec.subject()), correlationOf(spec));
    }

    public static double correlationOf(Spec spec) {
        return spec.get("correlation", Units::probability).orElse(0.0);
    }
}
