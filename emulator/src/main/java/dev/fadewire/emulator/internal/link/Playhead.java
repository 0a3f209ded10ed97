package dev.fadewire.emulator.internal.link;

import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;

/** Goes along one port's track, and works each change out only when it is due. */
final class Playhead {
    /** Values that must be whole, or one of the PHY's rates, cannot lie evenly on a ramp for longer by chance. */
    private static final int TELLING_STRIDES = 4;

    /** The next change of a cue that has begun. */
    private record Due(long timeNanos, Cue cue, int change, Settings from) {}

    private static final Comparator<Due> BY_TIME =
            Comparator.comparingLong(Due::timeNanos).thenComparingInt(due -> due.cue.order);

    private final Track track;
    private final boolean skims;
    /** For each script, how many of its cues have begun. */
    private final int[] begun;

    private final PriorityQueue<Due> due;
    private Settings inForce;
    private long nextCueNanos;

    private Playhead(Track track, boolean skims) {
        this.track = track;
        this.skims = skims;
        begun = new int[track.scripts().size()];
        due = new PriorityQueue<>(2, BY_TIME);
        inForce = track.initial();
        beginCues();
    }

    Playhead(Playhead original) {
        track = original.track;
        skims = original.skims;
        begun = original.begun.clone();
        due = new PriorityQueue<>(original.due);
        inForce = original.inForce;
        nextCueNanos = original.nextCueNanos;
    }

    static Playhead of(Track track) {
        return new Playhead(track, false);
    }

    /** One that leaves out the strides of a ramp, but for the first few and those that another cue starts from. */
    static Playhead skimming(Track track) {
        return new Playhead(track, true);
    }

    int port() {
        return track.port();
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
    Optional<Cue> reaching() {
        return Optional.of(due.element())
                .filter(next -> next.change == next.cue.strides())
                .map(Due::cue);
    }

    Change next() {
        Due now = due.remove();
        Settings options = now.cue.optionsOf(now.change, now.from);
        inForce = inForce.changedBy(options);
        if (now.change < now.cue.changes()) {
            boolean skips = skims && now.change >= TELLING_STRIDES;
            schedule(now.cue, Math.max(now.change + 1, skips ? now.cue.strideBy(nextCueNanos) : 0), now.from);
        }
        beginCues();
        return new Change(now.timeNanos, track.port(), options);
    }

    /** A cue starts from what is in force after all that is due by its time. */
    private void beginCues() {
        for (int script = nextScript(); script >= 0; script = nextScript()) {
            Cue cue = cueOf(script);
            nextCueNanos = cue.atNanos;
            if (!due.isEmpty() && nextNanos() <= cue.atNanos) {
                return;
            }
            begun[script]++;
            schedule(cue, 1, inForce);
        }
        nextCueNanos = Long.MAX_VALUE;
    }

    private void schedule(Cue cue, int change, Settings from) {
        due.add(new Due(cue.timeOf(change), cue, change, from));
    }

    /** The one with the earliest cue that has not begun, or -1. */
    private int nextScript() {
        int earliest = -1;
        for (int script = 0; script < begun.length; script++) {
            if (begun[script] < track.scripts().get(script).size()
                    && (earliest < 0 || cueOf(script).order < cueOf(earliest).order)) {
                earliest = script;
            }
        }
        return earliest;
    }

    private Cue cueOf(int script) {
        return track.scripts().get(script).get(begun[script]);
    }
}
