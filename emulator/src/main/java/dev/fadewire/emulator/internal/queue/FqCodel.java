package dev.fadewire.emulator.internal.queue;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.serializers.internal.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * FQ-CoDel (RFC 8290, section 4). Frames are hashed to queues, each with its own CoDel. The queues take turns by deficit
 * round robin, and those that have just become active go first.
 */
final class FqCodel<F extends Frame> implements QueueDiscipline<F> {
    /** An overflow drops half of the fattest queue, but no more frames than this. */
    private static final int MOST_EVICTED_AT_ONCE = 64;

    /** The queue of the flows that have one hash. */
    private static final class FlowQueue<F extends Frame> {
        final int index;
        final Fifo<F> frames;
        final CodelControl control;
        long creditBytes;
        boolean isActive;

        @Nullable
        FlowQueue<F> next;

        FlowQueue(int index, Fifo<F> frames, CodelControl control) {
            this.index = index;
            this.frames = frames;
            this.control = control;
        }

        FlowQueue<F> unlinkedCopy() {
            FlowQueue<F> copy = new FlowQueue<>(index, frames.copy(), control.copy());
            copy.creditBytes = creditBytes;
            copy.isActive = isActive;
            return copy;
        }
    }

    /** Active queues in the order of their turns. They are linked through themselves, so a scan allocates nothing. */
    private static final class Turns<F extends Frame> {
        @Nullable
        FlowQueue<F> first;

        @Nullable
        FlowQueue<F> last;

        void add(FlowQueue<F> queue) {
            if (last == null) {
                first = queue;
            } else {
                last.next = queue;
            }
            last = queue;
        }

        void removeFirst() {
            FlowQueue<F> removed = requireNonNull(first);
            first = removed.next;
            removed.next = null;
            last = first == null ? null : last;
        }

        /** The queue with the most bytes, among these and another. */
        @Nullable
        FlowQueue<F> fattest(@Nullable FlowQueue<F> other) {
            FlowQueue<F> fattest = other;
            for (FlowQueue<F> queue = first; queue != null; queue = queue.next) {
                if (queue.frames.size() > 0 && (fattest == null || queue.frames.bytes() > fattest.frames.bytes())) {
                    fattest = queue;
                }
            }
            return fattest;
        }
    }

    /** Each is made when its first frame comes. */
    private final List<@Nullable FlowQueue<F>> queues;

    private final Turns<F> newQueues = new Turns<>();
    private final Turns<F> oldQueues = new Turns<>();

    /** A new seed leaves it as it is, since a flow that changed its queue would overtake itself. */
    private final long salt;

    private Aqm.FqCodel config;
    private long size;
    private long bytes;
    private @Nullable FlowQueue<F> victim;
    private int framesToEvict;

    FqCodel(Aqm.FqCodel config, RandomStream random) {
        this.config = config;
        queues = new ArrayList<>(Collections.<@Nullable FlowQueue<F>>nCopies(config.flows(), null));
        salt = random.nextLong();
    }

    private FqCodel(FqCodel<F> original) {
        config = original.config;
        salt = original.salt;
        size = original.size;
        bytes = original.bytes;
        queues = new ArrayList<>(original.queues);
        queues.replaceAll(queue -> queue == null ? null : queue.unlinkedCopy());
        linkLike(original.newQueues, newQueues);
        linkLike(original.oldQueues, oldQueues);
    }

    /** While a limit that was lowered is exceeded, new frames are dropped, so that the change costs no waiting frame. */
    @Override
    public @Nullable DropReason enqueue(F frame, long nowNanos, QueueConfig queueConfig) {
        QueueLimit limit = queueConfig.queue();
        if (!limit.holds(size, bytes) || !limit.holds(1, frame.bytes())) {
            return DropReason.QUEUE;
        }
        adopt(frame, nowNanos, false);
        return null;
    }

    @Override
    public @Nullable F evict(QueueLimit limit) {
        if (framesToEvict == 0) {
            if (limit.holds(size, bytes)) {
                return null;
            }
            victim = requireNonNull(oldQueues.fattest(newQueues.fattest(null)));
            framesToEvict = Math.min(MOST_EVICTED_AT_ONCE, (victim.frames.size() + 1) / 2);
        }
        framesToEvict--;
        return noteRemoved(requireNonNull(victim).frames.remove());
    }

    /** As in Linux, CoDel's exception for a nearly empty queue looks at the bytes of all queues together. */
    @Override
    public F dequeue(long nowNanos, QueueConfig queueConfig, Dequeued result) {
        FlowQueue<F> queue = requireNonNull(nextInTurn());
        F frame = noteRemoved(queue.frames.dequeue(nowNanos, queueConfig, result));
        result.isCongested = queue.control.shouldDrop(config.codel(), nowNanos, nowNanos - result.offeredNanos, bytes);
        if (!result.isCongested || queueConfig.canMark(frame)) {
            queue.creditBytes -= frame.bytes();
        }
        return frame;
    }

    /** The sender has found all queues empty, which ends their turns. The frame then starts one for its own. */
    @Override
    public void pass(F frame, long nowNanos) {
        if (nextInTurn() == null) {
            activeQueueOf(frame).creditBytes -= frame.bytes();
        }
    }

    @Override
    public boolean retune(Aqm aqm) {
        if (aqm instanceof Aqm.FqCodel fqCodel && fqCodel.flows() == config.flows()) {
            config = fqCodel;
            return true;
        }
        return false;
    }

    @Override
    public void adopt(F frame, long offeredNanos, boolean isMarked) {
        activeQueueOf(frame).frames.adopt(frame, offeredNanos, isMarked);
        size++;
        bytes += frame.bytes();
    }

    @Override
    public void handOver(QueueDiscipline<F> successor) {
        PriorityQueue<Fifo<F>> byAge = new PriorityQueue<>(Comparator.comparingLong(Fifo::firstOfferedNanos));
        for (FlowQueue<F> queue : queues) {
            if (queue != null && queue.frames.size() > 0) {
                byAge.add(queue.frames);
            }
        }
        while (!byAge.isEmpty()) {
            Fifo<F> oldest = byAge.remove();
            oldest.handOverFirst(successor);
            if (oldest.size() > 0) {
                byAge.add(oldest);
            }
        }
        size = 0;
        bytes = 0;
    }

    @Override
    public FqCodel<F> copy() {
        return new FqCodel<>(this);
    }

    /** Ends turns until it is the turn of a queue that has both credit and a frame. Null if no queue has a frame. */
    private @Nullable FlowQueue<F> nextInTurn() {
        while (true) {
            boolean isNew = newQueues.first != null;
            Turns<F> turns = isNew ? newQueues : oldQueues;
            FlowQueue<F> queue = turns.first;
            if (queue == null || (queue.creditBytes > 0 && queue.frames.size() > 0)) {
                return queue;
            }
            turns.removeFirst();
            if (queue.creditBytes <= 0) {
                queue.creditBytes += config.quantumBytes();
                oldQueues.add(queue);
            } else {
                queue.control.noteEmpty();
                // An empty new queue becomes an old one first. Otherwise it could come back new and starve the others.
                queue.isActive = isNew;
                if (isNew) {
                    oldQueues.add(queue);
                }
            }
        }
    }

    private FlowQueue<F> activeQueueOf(F frame) {
        int index = Math.floorMod(Bytes.mix(Bytes.mix(salt, frame.flowHash()), 0), queues.size());
        FlowQueue<F> queue = queues.get(index);
        if (queue == null) {
            queue = new FlowQueue<>(index, new Fifo<>(), new CodelControl());
            queues.set(index, queue);
        }
        if (!queue.isActive) {
            queue.isActive = true;
            queue.creditBytes = config.quantumBytes();
            newQueues.add(queue);
        }
        return queue;
    }

    private F noteRemoved(F frame) {
        size--;
        bytes -= frame.bytes();
        return frame;
    }

    private void linkLike(Turns<F> original, Turns<F> own) {
        for (FlowQueue<F> queue = original.first; queue != null; queue = queue.next) {
            own.add(requireNonNull(queues.get(queue.index)));
        }
    }
}
