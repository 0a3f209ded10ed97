package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.Lane;
import dev.fadewire.emulator.internal.link.Listener;
import dev.fadewire.emulator.internal.link.Loss;
import java.util.ArrayList;
import java.util.List;

/** Accounts for a station's frames on the air. The first copy that arrives stands for its frame, and any more are duplicates. */
final class Outbox<F extends Frame> {
    private final Lane<F> lane;
    private final List<Job<F>> jobs = new ArrayList<>();
    private long jobsEver;

    Outbox(Lane<F> lane) {
        this.lane = lane;
    }

    Outbox<F> copyFor(Lane<F> otherLane) {
        Outbox<F> copy = new Outbox<>(otherLane);
        jobs.forEach(job -> copy.jobs.add(job.copy()));
        copy.jobsEver = jobsEver;
        return copy;
    }

    void open(F frame, long offeredNanos, boolean isCongested) {
        jobs.add(new Job<>(jobsEver++, frame, offeredNanos, isCongested));
    }

    /** The one that the MAC works on. */
    Job<F> latest() {
        return jobs.get(jobs.size() - 1);
    }

    /** Passes on a copy of what a station has received, if its fate allows. */
    void handTo(int station, Burst<F> burst, Transmission reception, long nowNanos, Listener<F> listener) {
        if (burst.frame() == null) {
            if (reception.fate() == Fate.INTACT) {
                lane.counters().countDuplicated();
                lane.delay(listener.copyFor(station, burst, reception), burst.startNanos(), 0, nowNanos, listener);
            }
            return;
        }
        Job<F> job = jobOf(burst);
        if (reception.fate() != Fate.ERASED && lane.arrives(job.frame, reception, job.isCongested)) {
            if (job.hasArrived) {
                lane.counters().countDuplicated();
            }
            job.hasArrived = true;
            lane.delay(listener.copyFor(station, burst, reception), job.offeredNanos, 0, nowNanos, listener);
        }
    }

    Job<F> jobOf(Burst<F> burst) {
        int index = 0;
        while (jobs.get(index).number != burst.job()) {
            index++;
        }
        return jobs.get(index);
    }

    void release(Job<F> job, Listener<F> listener) {
        if (--job.holders > 0) {
            return;
        }
        jobs.remove(job);
        if (job.hasArrived) {
            listener.released(job.frame);
        } else {
            lane.lose(job.frame, lane.isOut() ? Loss.OUTAGE : job.loss, listener);
        }
    }
}
