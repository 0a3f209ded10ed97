package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.filter.FrameFilter;
import dev.fadewire.emulator.internal.random.Chance;
import org.jspecify.annotations.Nullable;

/** The options that a lane looks at for each frame, taken out of their {@link Settings} once. */
record Impairments(
        @Nullable FrameFilter filter,
        boolean isOut,
        Chance duplication,
        QueueLimit queue,
        Codel.@Nullable Aim codel,
        boolean marksEcn,
        Chance corruption,
        boolean deliversDamaged,
        long delayNanos,
        Jitter jitter,
        Reordering reordering,
        @Nullable Slots slots) {
    static Impairments of(Settings settings) {
        return new Impairments(
                settings.get(Setting.FILTER).orElse(null),
                settings.get(Setting.OUTAGE),
                settings.get(Setting.DUPLICATE),
                settings.get(Setting.QUEUE),
                settings.get(Setting.AQM).orElse(null),
                settings.get(Setting.ECN),
                settings.get(Setting.CORRUPT),
                settings.get(Setting.DELIVER_DAMAGED),
                settings.get(Setting.DELAY),
                settings.get(Setting.JITTER),
                settings.get(Setting.REORDER),
                settings.get(Setting.SLOT).orElse(null));
    }

    /** No frame of at least so many bytes takes less under these settings. */
    static long leastLatencyNanos(Settings settings, int shortestBytes) {
        Impairments options = of(settings);
        long sendNanos = (long) settings.get(Setting.RATE).nanosFor(shortestBytes);
        long delayNanos = options.reordering.chance().probability() > 0
                ? 0
                : Math.max(0, options.delayNanos - options.jitter.reachNanos());
        return options.filter != null
                ? 0
                : Math.max(sendNanos, settings.get(Setting.CHANNEL).leastAirtimeNanos()) + delayNanos;
    }
}
