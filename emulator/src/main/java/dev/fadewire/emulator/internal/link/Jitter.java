package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.ChannelModel;
import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.Spread;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * How the delay varies, as in {@code 2ms} or {@code 2ms,distribution=normal,correlation=25%,reorder}.
 *
 * @param reorders whether a frame may overtake another
 * @param isBeforeRate whether frames are delayed first and then sent at the rate, as in netem, so that none come in a clump
 */
public record Jitter(long nanos, Spread spread, double correlation, boolean reorders, boolean isBeforeRate) {
    static Jitter parse(String text) {
        Spec spec = Spec.parseValue(text).allow("distribution", "correlation", "reorder", ChannelModel.BEFORE_RATE);
        boolean reorders = spec.flag("reorder", false);
        boolean isBeforeRate = spec.flag(ChannelModel.BEFORE_RATE, false);
        if (reorders && isBeforeRate) {
            throw new InputException("before-rate keeps frames in order, and reorder does not. Keep one.");
        }
        return new Jitter(
                Units.nanos(spec.subject()), Spread.of(spec), Chance.correlationOf(spec), reorders, isBeforeRate);
    }

    /** No draw takes more off the delay. */
    long reachNanos() {
        return (long) (spread.reach() * nanos);
    }
}
