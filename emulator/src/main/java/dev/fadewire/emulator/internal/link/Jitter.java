package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.Spread;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * How the delay varies, as in {@code 2ms} or {@code 2ms,distribution=normal,correlation=25%,reorder}.
 *
 * @param reorders whether a frame may overtake another
 */
public record Jitter(long nanos, Spread spread, double correlation, boolean reorders) {
    static Jitter parse(String text) {
        Spec spec = Spec.parseValue(text).allow("distribution", "correlation", "reorder");
        return new Jitter(
                Units.nanos(spec.subject()), Spread.of(spec), Chance.correlationOf(spec), spec.flag("reorder", false));
    }
}
