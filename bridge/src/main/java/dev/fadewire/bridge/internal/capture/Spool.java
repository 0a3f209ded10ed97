package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a bounded buffer and a thread between a link and a destination. The link fills one buffer while the thread empties
 * the other, and the lock is held only to append or to swap them.
 */
final class Spool implements Capture {
    private static final int FIRST_BYTES = 1 << 16;
    private static final int MOST_BYTES = 8 << 20;

    /** The thread pauses after each write, so that a busy link wakes it once for many frames. */
    private static final long PAUSE_NANOS = 1_000_000;

    /** How long the end of a live run waits for a reader to take the rest. */
    private static final long PATIENCE_NANOS = 2_000_000_000;

    private final Destination destination;
    private final boolean isLive;
    private final boolean waitsForRoom;
    private final Consumer<IOException> onFailure;
    private final Thread thread = new Thread(this::drain, "fadewire-capture");
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final AtomicLong offered = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private ByteBuffer filling = ByteBuffer.allocate(FIRST_BYTES);
    private boolean isWoken = true;
    private boolean isFinishing;
    private volatile @Nullable IOException failure;

    Spool(Destination destination, Mode mode, Consumer<IOException> onFailure) {
        this.destination = destination;
        isLive = mode != Mode.REPLAY;
        waitsForRoom = !isLive || (mode == Mode.LOCKSTEP && !destination.mayStall());
        this.onFailure = onFailure;
        thread.setDaemon(true);
    }

    /** One that tells of its failure: by a warning on a live link, which goes on, and otherwise from {@link #finish}. */
    static Spool of(String name, Destination destination, Context context) {
        return new Spool(destination, context.mode(), failure -> {
            if (context.isLive()) {
                context.warnings()
                        .accept("the capture " + name + " has ended: " + Failures.reason(failure)
                                + ". The link goes on.");
            }
        });
    }

    @Override
    public void start() throws IOException {
        destination.start(() -> change(() -> isWoken = true));
        thread.start();
    }

    @Override
    public boolean isListening() {
        return true;
    }

    @Override
    public void write(ByteBuffer block) {
        offered.incrementAndGet();
        lock.lock();
        try {
            while (waitsForRoom && isFull() && failure == null) {
                changed.awaitUninterruptibly();
            }
            if (!isFull() && failure == null) {
                append(block);
                changed.signalAll();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void finish() throws IOException {
        stopTaking();
        awaitWritten(deadlineFromNow());
        IOException failed = failure;
        if (failed == null) {
            destination.finish();
        } else if (!isLive) {
            throw failed;
        }
    }

    /** While the capture runs, frames in the buffers are among the dropped. */
    @Override
    public Tally tally() {
        long done = written.get();
        return new Tally(done, offered.get() - done);
    }

    @Override
    public void close() throws IOException {
        stopTaking();
        destination.close();
    }

    static long deadlineFromNow() {
        return System.nanoTime() + PATIENCE_NANOS;
    }

    void stopTaking() {
        change(() -> isFinishing = true);
    }

    /** The deadline holds only for a live link, and a destination that another program can stall. */
    void awaitWritten(long deadline) {
        try {
            if (!isLive || !destination.mayStall()) {
                thread.join();
            } else if (destination.hasReader()) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean isFull() {
        return filling.position() >= MOST_BYTES;
    }

    private void append(ByteBuffer block) {
        if (filling.remaining() < block.remaining()) {
            int capacity = Math.min(2 * filling.capacity(), MOST_BYTES) + block.remaining() + FIRST_BYTES;
            filling = ByteBuffer.allocate(capacity).put(filling.flip());
        }
        Bytes.put(filling, block);
    }

    private void drain() {
        ByteBuffer blocks = ByteBuffer.allocate(FIRST_BYTES);
        try {
            while ((blocks = swap(blocks.clear())) != null) {
                writeOut(blocks);
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        } catch (IOException e) {
            change(() -> failure = e);
            if (!(e instanceof ClosedChannelException)) {
                onFailure.accept(e);
            }
        }
    }

    /** Writes in slices, so that a reader that leaves or stalls in the middle is still counted about right. */
    private void writeOut(ByteBuffer blocks) throws IOException {
        int from = 0;
        do {
            int to = from == blocks.limit() ? from : from + PcapngBlocks.blockLength(blocks, from);
            to = Destination.endOfWholeBlocks(blocks, to, (long) from + FIRST_BYTES);
            ByteBuffer slice = blocks.slice(from, to - from);
            try {
                destination.write(slice);
            } finally {
                int end = Destination.endOfWholeBlocks(slice, 0, slice.position());
                for (int at = 0; at < end; at += PcapngBlocks.blockLength(slice, at)) {
                    written.incrementAndGet();
                }
            }
            from = to;
        } while (from < blocks.limit());
    }

    /** Waits for work, and trades an empty buffer for the full one. Null at the end. */
    private @Nullable ByteBuffer swap(ByteBuffer empty) {
        lock.lock();
        try {
            while (filling.position() == 0 && !isWoken) {
                if (isFinishing) {
                    return null;
                }
                changed.awaitUninterruptibly();
            }
            ByteBuffer full = filling.flip();
            filling = empty;
            isWoken = false;
            changed.signalAll();
            return full;
        } finally {
            lock.unlock();
        }
    }

    private void change(Runnable change) {
        lock.lock();
        try {
            change.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
