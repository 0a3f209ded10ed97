package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Ramp;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * One step of a timeline, for one direction. It sets options at once or ramps to them in increments, and may undo them
 * later. All ports that it applies to share it.
 */
public final class TimedStep implements Serializable {
    private static final long MIN_INCREMENT_NANOS = 10_000_000;
    private static final int MAX_INCREMENTS = 1000;

    /** The checks before a run also replay a ramp, and should not fill the cache. */
    private static final int REPLAYS_BEFORE_CACHING = 4;

    private record Increment(int number, Settings from, Settings options) {}

    final int order;
    final long atNanos;
    final long overNanos;
    final long forNanos;
    final Settings goal;
    final String place;

    /** The latest increment. Ports mostly ramp from the same values at the same time, so they can share it. */
    private transient volatile @Nullable Increment latest;

    /** Not synchronised, since a lost update only delays the caching. */
    private transient int replays;

    /** All increments of a ramp that is replayed often, as in an estimate. They are kept while memory allows. */
    private transient volatile @Nullable SoftReference<AtomicReferenceArray<Increment>> cache;

    /**
     * Creates a step that begins at {@code atNanos}.
     *
     * @param order its position among all steps, which are sorted by time
     * @param overNanos if not 0, the goal is reached by a ramp of this length
     * @param forNanos if not 0, it is undone so long after it was reached
     * @param place where it was written, for errors
     */
    public TimedStep(int order, long atNanos, long overNanos, long forNanos, Settings goal, String place) {
        this.order = order;
        this.atNanos = atNanos;
        this.overNanos = overNanos;
        this.forNanos = forNanos;
        this.goal = goal;
        this.place = place;
    }

    public int order() {
        return order;
    }

    /** The number of changes that it takes to reach the goal. Changes count from 1, and one more may undo the step. */
    int increments() {
        return (int) Math.max(1, Math.min(MAX_INCREMENTS, overNanos / MIN_INCREMENT_NANOS));
    }

    int changes() {
        return increments() + (forNanos > 0 ? 1 : 0);
    }

    long timeOf(int change) {
        return change < increments()
                ? atNanos + overNanos / increments() * change
                : atNanos + overNanos + (change > increments() ? forNanos : 0);
    }

    /** The latest increment before the goal that is due by this time. */
    int incrementDueBy(long timeNanos) {
        return increments() == 1
                ? 0
                : (int) Math.min(increments() - 1, (timeNanos - atNanos) / (overNanos / increments()));
    }

    /** What one of its changes sets, at a port where {@code from} was in force when it began. */
    Settings optionsOf(int change, Settings from) {
        if (change >= increments()) {
            return change == increments() ? goal : from.undoing(goal);
        }
        Increment known = latest;
        AtomicReferenceArray<Increment> all = cache(known != null && change < known.number);
        known = all == null ? known : all.get(change);
        if (known == null || known.number != change || known.from.differsIn(from, goal)) {
            known = new Increment(change, from, interpolate(change, from));
            latest = known;
            if (all != null) {
                all.set(change, known);
            }
        }
        return known.options;
    }

    private @Nullable AtomicReferenceArray<Increment> cache(boolean isPlayedAgain) {
        SoftReference<AtomicReferenceArray<Increment>> kept = cache;
        AtomicReferenceArray<Increment> all = kept == null ? null : kept.get();
        if (all == null && isPlayedAgain && ++replays > REPLAYS_BEFORE_CACHING) {
            all = new AtomicReferenceArray<>(increments());
            cache = new SoftReference<>(all);
        }
        return all;
    }

    private Settings interpolate(int increment, Settings from) {
        Settings options = Settings.DEFAULTS;
        try {
            for (Setting<?> setting : goal.given()) {
                options = options.with(
                        between(setting, from.text(setting), goal.text(setting), (double) increment / increments()));
            }
        } catch (InputException e) {
            throw e.at(place);
        }
        return options.writtenAt(place);
    }

    /** One option, a share of the way from one value to another. */
    static Settings between(Setting<?> setting, String from, String to, double share) {
        if (setting == Setting.TRACE
                || setting == Setting.TIMELINE
                || setting == Setting.FILTER
                || setting == Setting.SEED) {
            throw new InputException(setting.key() + " cannot ramp. Change it in a step of its own.");
        }
        return Settings.DEFAULTS.with(
                setting, Ramp.between(from, to, share, setting == Setting.QUEUE || setting == Setting.MAC));
    }
}
