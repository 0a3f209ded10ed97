package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A capture that writes to its destination from a bounded queue, on its own thread, so that the link need not wait. */
final class BufferedCapture implements Capture {
    /** The thread pauses after a short write, so that a busy link wakes it once for many frames. */
    private static final long PAUSE_NANOS = 1_000_000;

    private static final int SHORT_BYTES = 1 << 14;

    /** How long the end of a live run waits for a reader to take the rest. */
    private static final long DRAIN_TIMEOUT_NANOS = 2_000_000_000;

    private final Destination destination;
    private final boolean isLive;
    private final boolean waitsForRoom;
    private final Consumer<IOException> onFailure;
    private final Thread thread = new Thread(this::drain, "fadewire-capture");
    private final BlockQueue queue = new BlockQueue();
    private final AtomicLong offered = new AtomicLong();
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong waiting = new AtomicLong();
    private volatile boolean hasStopped;
    private volatile @Nullable IOException failure;

    BufferedCapture(Destination destination, Mode mode, Consumer<IOException> onFailure) {
        this.destination = destination;
        isLive = mode != Mode.REPLAY;
        waitsForRoom = !isLive || (mode == Mode.LOCKSTEP && !destination.mayStall());
        this.onFailure = onFailure;
        thread.setDaemon(true);
    }

    /**
     * Creates a capture that reports a write failure: as a warning in a live run, which continues, and otherwise as an
     * exception from {@link #finish}.
     */
    static BufferedCapture of(String name, Destination destination, Context context) {
        return new BufferedCapture(destination, context.mode(), failure -> {
            if (context.isLive()) {
                context.warnings()
                        .accept("the capture " + name + " has ended: " + Failures.reason(failure)
                                + ". The link goes on.");
            }
        });
    }

    @Override
    public void start() throws IOException {
        Runnable wake = () -> queue.add(Bytes.NONE, false);
        destination.start(wake);
        wake.run(); // makes the destination write its header even if no frame comes
        thread.start();
    }

    @Override
    public boolean isListening() {
        return true;
    }

    @Override
    public void write(ByteBuffer block) {
        offered.incrementAndGet();
        waiting.incrementAndGet();
        if (!queue.add(block, waitsForRoom)) {
            waiting.decrementAndGet();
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

    /** Frames in the buffers count as dropped only once the capture has ended. */
    @Override
    public Totals totals() {
        long held = hasStopped || failure != null ? 0 : waiting.get();
        long done = written.get();
        return new Totals(done, Math.max(0, offered.get() - done - held));
    }

    @Override
    public void close() throws IOException {
        stopTaking();
        destination.close();
    }

    static long deadlineFromNow() {
        return System.nanoTime() + DRAIN_TIMEOUT_NANOS;
    }

    void stopTaking() {
        hasStopped = true;
        queue.close();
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

    /** The writer thread. After a failure it keeps draining the queue, so that the chunks are recycled. */
    private void drain() {
        for (ByteBuffer blocks = queue.take(); blocks != null; blocks = queue.take()) {
            try {
                if (failure == null) {
                    writeOut(blocks);
                }
            } catch (IOException e) {
                fail(e);
            }
            boolean wasShort = blocks.limit() < SHORT_BYTES;
            BlockQueue.recycle(blocks);
            if (wasShort) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    private void fail(IOException cause) {
        failure = cause;
        queue.close();
        if (!(cause instanceof ClosedChannelException)) {
            onFailure.accept(cause);
        }
    }

    private void writeOut(ByteBuffer blocks) throws IOException {
        try {
            destination.write(blocks);
        } finally {
            int end = Destination.endOfWholeBlocks(blocks, 0, blocks.position());
            for (int at = 0; at < blocks.limit(); at += PcapngBlocks.blockLength(blocks, at)) {
                written.addAndGet(at < end ? 1 : 0);
                waiting.decrementAndGet();
            }
        }
    }
}
