package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Ramp;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** One step or ramp of a timeline, for one direction. All ports that it is for share it. */
public final class TimedStep implements Serializable {
    private static final long SHORTEST_STRIDE_NANOS = 10_000_000;
    private static final int MOST_STRIDES = 1000;

    /** Checks before a run go over a ramp too. */
    private static final int REPLAYS_BEFORE_KEEPING = 4;

    private record Stride(int number, Settings from, Settings options) {}

    final int order;
    final long atNanos;
    final long overNanos;
    final long forNanos;
    final Settings goal;
    final String place;

    /** Ports mostly ramp from the same values at the same time, so one works a stride out for all. */
    private transient volatile @Nullable Stride latest;

    /** Threads may miscount it, which only puts the keeping off. */
    private transient int replays;

    /** Once the ramp is played again and again, as an estimate does, all its strides are kept while there is room. */
    private transient volatile @Nullable SoftReference<AtomicReferenceArray<Stride>> played;

    /**
     * Makes one.
     *
     * @param order its place among all cues, which go by their times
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

    /** Its changes are numbered from 1. This one reaches the goal, and the next may undo it. */
    int strides() {
        return (int) Math.max(1, Math.min(MOST_STRIDES, overNanos / SHORTEST_STRIDE_NANOS));
    }

    int changes() {
        return strides() + (forNanos > 0 ? 1 : 0);
    }

    long timeOf(int change) {
        return change < strides()
                ? atNanos + overNanos / strides() * change
                : atNanos + overNanos + (change > strides() ? forNanos : 0);
    }

    /** The latest stride short of the goal that is due by this time. */
    int strideBy(long timeNanos) {
        return strides() == 1 ? 0 : (int) Math.min(strides() - 1, (timeNanos - atNanos) / (overNanos / strides()));
    }

    /** What one of its changes sets, at a port where {@code from} was in force when it began. */
    Settings optionsOf(int change, Settings from) {
        if (change >= strides()) {
            return change == strides() ? goal : from.undoing(goal);
        }
        Stride known = latest;
        AtomicReferenceArray<Stride> all = played(known != null && change < known.number);
        known = all == null ? known : all.get(change);
        if (known == null || known.number != change || known.from.differsIn(from, goal)) {
            known = new Stride(change, from, workOut(change, from));
            latest = known;
            if (all != null) {
                all.set(change, known);
            }
        }
        return known.options;
    }

    private @Nullable AtomicReferenceArray<Stride> played(boolean isPlayedAgain) {
        SoftReference<AtomicReferenceArray<Stride>> kept = played;
        AtomicReferenceArray<Stride> all = kept == null ? null : kept.get();
        if (all == null && isPlayedAgain && ++replays > REPLAYS_BEFORE_KEEPING) {
            all = new AtomicReferenceArray<>(strides());
            played = new SoftReference<>(all);
        }
        return all;
    }

    private Settings workOut(int stride, Settings from) {
        Settings options = Settings.DEFAULTS;
        try {
            for (Setting<?> setting : goal.given()) {
                options = options.with(
                        between(setting, from.text(setting), goal.text(setting), (double) stride / strides()));
            }
        } catch (InputException e) {
            throw e.at(place);
        }
        return options.writtenAt(place);
    }

    /** One option, a share of the way from one value to another. */
    static Settings between(Setting<?> setting, String from, String to, double share) {
        if (setting == Setting.TRACE || setting == Setting.FILTER || setting == Setting.SEED) {
            throw new InputException(setting.key() + " cannot ramp. Change it in a step of its own.");
        }
        return Settings.DEFAULTS.with(
                setting, Ramp.between(from, to, share, setting == Setting.QUEUE || setting == Setting.MAC));
    }
}
