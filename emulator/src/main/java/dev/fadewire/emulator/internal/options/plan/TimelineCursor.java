package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.options.Settings;
import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;

/** Iterates over one port's timeline, and computes each change only when it is due. */
final class TimelineCursor {
    /**
     * How many increments of a ramp are checked. An option that needs whole numbers or PHY rates will not pass more by
     * luck.
     */
    private static final int CHECKED_INCREMENTS = 4;

    /** The next change of a step that has begun. */
    private record Due(long timeNanos, TimedStep step, int change, Settings from) {}

    private static final Comparator<Due> BY_TIME =
            Comparator.comparingLong(Due::timeNanos).thenComparingInt(due -> due.step.order);

    private final PortTimeline timeline;
    private final boolean skipsIncrements;
    /** For each list of steps, how many have begun. */
    private final int[] begun;

    private final PriorityQueue<Due> due;
    private Settings inForce;
    private long nextStepNanos;

    private TimelineCursor(PortTimeline timeline, boolean skipsIncrements) {
        this.timeline = timeline;
        this.skipsIncrements = skipsIncrements;
        begun = new int[timeline.stepLists().size()];
        due = new PriorityQueue<>(2, BY_TIME);
        inForce = timeline.initial();
        beginSteps();
    }

    TimelineCursor(TimelineCursor original) {
        timeline = original.timeline;
        skipsIncrements = original.skipsIncrements;
        begun = original.begun.clone();
        due = new PriorityQueue<>(original.due);
        inForce = original.inForce;
        nextStepNanos = original.nextStepNanos;
    }

    static TimelineCursor of(PortTimeline timeline) {
        return new TimelineCursor(timeline, false);
    }

    /** A cursor that skips a ramp's increments, except the first few and those that another step starts from. */
    static TimelineCursor forChecking(PortTimeline timeline) {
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

    /** The step whose goal the next change reaches, if there is one. */
    Optional<TimedStep> stepCompletedNext() {
        return Optional.of(due.element())
                .filter(next -> next.change == next.step.increments())
                .map(Due::step);
    }

    SettingsChange next() {
        Due now = due.remove();
        Settings options = now.step.optionsOf(now.change, now.from);
        inForce = inForce.changedBy(options);
        if (now.change < now.step.changes()) {
            boolean skips = skipsIncrements && now.change >= CHECKED_INCREMENTS;
            schedule(now.step, Math.max(now.change + 1, skips ? now.step.incrementDueBy(nextStepNanos) : 0), now.from);
        }
        beginSteps();
        return new SettingsChange(now.timeNanos, timeline.port(), options);
    }

    /**
     * Begins the steps that are next. Each starts from the settings in force after all changes that are due by its
     * time.
     */
    private void beginSteps() {
        for (int stepList = nextStepList(); stepList >= 0; stepList = nextStepList()) {
            TimedStep step = stepOf(stepList);
            nextStepNanos = step.atNanos;
            if (!due.isEmpty() && nextNanos() <= step.atNanos) {
                return;
            }
            begun[stepList]++;
            schedule(step, 1, inForce);
        }
        nextStepNanos = Long.MAX_VALUE;
    }

    private void schedule(TimedStep step, int change, Settings from) {
        due.add(new Due(step.timeOf(change), step, change, from));
    }

    /** The index of the list with the earliest step that has not begun, or -1. */
    private int nextStepList() {
        int earliest = -1;
        for (int stepList = 0; stepList < begun.length; stepList++) {
            if (begun[stepList] < timeline.stepLists().get(stepList).size()
                    && (earliest < 0 || stepOf(stepList).order < stepOf(earliest).order)) {
                earliest = stepList;
            }
        }
        return earliest;
    }

    private TimedStep stepOf(int stepList) {
        return timeline.stepLists().get(stepList).get(begun[stepList]);
    }
}
