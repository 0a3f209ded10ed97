package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * Which frames skip the delay, as in {@code 25%} or {@code 25%,correlation=50%,gap=5}.
 *
 * @param gap after one that did, the next that may is so many frames later
 */
public record Reordering(Chance chance, long gap) {
    static Reordering parse(String text) {
        Spec spec = Spec.parseValue(text).allow("correlation", "gap");
        return new Reordering(
                Chance.of(spec),
                spec.get("gap", count -> Units.count(count, 1, Integer.MAX_VALUE))
                        .orElse(1L));
    }
}
