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

/** Puts a bounded backlog and a thread between a link and a destination. */
final class BufferedCapture implements Capture {
    /** The thread pauses after a short write, so that a busy link wakes it once for many frames. */
    private static final long PAUSE_NANOS = 1_000_000;

    private static final int SHORT_BYTES = 1 << 14;

    /** How long the end of a live run waits for a reader to take the rest. */
    private static final long PATIENCE_NANOS = 2_000_000_000;

    private final Destination destination;
    private final boolean isLive;
    private final boolean waitsForRoom;
    private final Consumer<IOException> onFailure;
    private final Thread thread = new Thread(this::drain, "fadewire-capture");
    private final BlockQueue backlog = new BlockQueue();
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

    /** One that tells of its failure: by a warning on a live link, which goes on, and otherwise from {@link #finish}. */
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
        Runnable wake = () -> backlog.add(Bytes.NONE, false);
        destination.start(wake);
        wake.run(); // for the header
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
        if (!backlog.add(block, waitsForRoom)) {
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
        return System.nanoTime() + PATIENCE_NANOS;
    }

    void stopTaking() {
        hasStopped = true;
        backlog.close();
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

    /** After a failure it goes on, only to give the chunks back. */
    private void drain() {
        for (ByteBuffer blocks = backlog.take(); blocks != null; blocks = backlog.take()) {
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
        backlog.close();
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
