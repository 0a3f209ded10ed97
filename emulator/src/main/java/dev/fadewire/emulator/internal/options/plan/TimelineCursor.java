package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.options.Settings;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;

/** Goes along one port's track, and works each change out only when it is due. */
final class TimelineCursor {
    /** Values that must be whole, or one of the PHY's rates, cannot lie evenly on a ramp for longer by chance. */
    private static final int TELLING_STRIDES = 4;

    /** The next change of a cue that has begun. */
    private record Due(long timeNanos, TimedStep step, int change, Settings from) {}

    private static final Comparator<Due> BY_TIME =
            Comparator.comparingLong(Due::timeNanos).thenComparingInt(due -> due.step.order);

    private final PortTimeline timeline;
    private final boolean skims;
    /** For each script, how many of its cues have begun. */
    private final int[] begun;

    private final PriorityQueue<Due> due;
    private Settings inForce;
    private long nextStepNanos;

    private TimelineCursor(PortTimeline timeline, boolean skims) {
        this.timeline = timeline;
        this.skims = skims;
        begun = new int[timeline.scripts().size()];
        due = new PriorityQueue<>(2, BY_TIME);
        inForce = timeline.initial();
        beginSteps();
    }

    TimelineCursor(TimelineCursor original) {
        timeline = original.timeline;
        skims = original.skims;
        begun = original.begun.clone();
        due = new PriorityQueue<>(original.due);
        inForce = original.inForce;
        nextStepNanos = original.nextStepNanos;
    }

    static TimelineCursor of(PortTimeline timeline) {
        return new TimelineCursor(timeline, false);
    }

    /** One that leaves out the strides of a ramp, but for the first few and those that another cue starts from. */
    static TimelineCursor skimming(PortTimeline timeline) {
        return new TimelineCursor(timeline, true);
    }

    int port() {
        return timeline.port();
    }

    boolean hasEnded() {
        return due.isEmpty();
    }

    long nextNanos() {
        return due.element().timeNanos;
    }

    Settings inForce() {
        return inForce;
    }

    /** The cue whose goal the next change is, if it is one. */
    Optional<TimedStep> reaching() {
        return Optional.of(due.element())
                .filter(next -> next.change == next.step.strides())
                .map(Due::step);
    }

    SettingsChange next() {
        Due now = due.remove();
        Settings options = now.step.optionsOf(now.change, now.from);
        inForce = inForce.changedBy(options);
        if (now.change < now.step.changes()) {
            boolean skips = skims && now.change >= TELLING_STRIDES;
            schedule(now.step, Math.max(now.change + 1, skips ? now.step.strideBy(nextStepNanos) : 0), now.from);
        }
        beginSteps();
        return new SettingsChange(now.timeNanos, timeline.port(), options);
    }

    /** A cue starts from what is in force after all that is due by its time. */
    private void beginSteps() {
        for (int script = nextScript(); script >= 0; script = nextScript()) {
            TimedStep step = stepOf(script);
            nextStepNanos = step.atNanos;
            if (!due.isEmpty() && nextNanos() <= step.atNanos) {
                return;
            }
            begun[script]++;
            schedule(step, 1, inForce);
        }
        nextStepNanos = Long.MAX_VALUE;
    }

    private void schedule(TimedStep step, int change, Settings from) {
        due.add(new Due(step.timeOf(change), step, change, from));
    }

    /** The one with the earliest cue that has not begun, or -1. */
    private int nextScript() {
        int earliest = -1;
        for (int script = 0; script < begun.length; script++) {
            if (begun[script] < timeline.scripts().get(script).size()
                    && (earliest < 0 || stepOf(script).order < stepOf(earliest).order)) {
                earliest = script;
            }
        }
        return earliest;
    }

    private TimedStep stepOf(int script) {
        return timeline.scripts().get(script).get(begun[script]);
    }
}
