package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.random.Spread;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;
import java.util.Optional;

/**
 * Frames leave in bursts, so far apart and so large: {@code 5ms[,jitter=1ms][,distribution=normal][,frames=32][,bytes=64kB]}.
 *
 * @param isOnDemand whether an interval starts only when a frame waits, as in netem; or else they follow each other for ever
 */
public record Slots(long intervalNanos, long jitterNanos, Spread spread, long frames, long bytes, boolean isOnDemand) {
    static Optional<Slots> parse(String text) {
        Spec spec = Spec.parseValue(text).allow("jitter", "distribution", "frames", "bytes", "on-demand");
        return spec.subject().equalsIgnoreCase("none")
                ? Optional.empty()
                : Optional.of(new Slots(
                        Units.positiveNanos(spec.subject()),
                        spec.get("jitter", Units::nanos).orElse(0L),
                        Spread.of(spec),
                        spec.get("frames", count -> Units.count(count, 1, Integer.MAX_VALUE))
                                .orElse(Long.MAX_VALUE),
                        spec.get("bytes", Units::bytes).orElse(Long.MAX_VALUE),
                        spec.flag("on-demand", false)));
    }
}
