package dev.fadewire.bridge.internal.capture;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of pcapng blocks from the event loop to a capture's writer thread. Blocks are packed into off-heap
 * chunks that are never resized, so a stalled reader causes the link no copying and no garbage. Thread-safe; the lock
 * is held only to append a block or take a chunk.
 */
final class BlockQueue {
    private static final int CHUNK_BYTES = 1 << 17;
    private static final int MOST_CHUNKS = 64;

    /**
     * Free chunks are shared by all queues, because only a full garbage collection would release those of a closed
     * queue, and a running link causes none.
     */
    private static final Deque<ByteBuffer> SPARE = new ConcurrentLinkedDeque<>();

    private final ArrayDeque<ByteBuffer> filled = new ArrayDeque<>();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private boolean isClosed;

    /** Copies the block; or drops it and returns false, if there is no room and the caller will not wait. */
    boolean add(ByteBuffer block, boolean waitsForRoom) {
        lock.lock();
        try {
            while (waitsForRoom && !isClosed && !hasRoomFor(block.remaining())) {
                changed.awaitUninterruptibly();
            }
            if (isClosed || !hasRoomFor(block.remaining())) {
                return false;
            }
            Bytes.put(chunkFor(block.remaining()), block);
            changed.signalAll();
            return true;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Waits for the next chunk, which is empty if only an empty block was added. Returns null once the queue is closed
     * and drained.
     */
    @Nullable
    ByteBuffer take() {
        lock.lock();
        try {
            while (filled.isEmpty() && !isClosed) {
                changed.awaitUninterruptibly();
            }
            changed.signalAll();
            return filled.isEmpty() ? null : filled.removeFirst().flip();
        } finally {
            lock.unlock();
        }
    }

    /** Takes back a chunk that {@link #take} gave. */
    static void recycle(ByteBuffer chunk) {
        if (chunk.capacity() == CHUNK_BYTES) {
            SPARE.addLast(chunk.clear());
        }
    }

    /** Takes no more blocks. */
    void close() {
        lock.lock();
        try {
            isClosed = true;
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    private boolean hasRoomFor(int bytes) {
        return fitsLastChunk(bytes) || filled.size() < MOST_CHUNKS;
    }

    private boolean fitsLastChunk(int bytes) {
        return !filled.isEmpty() && filled.getLast().remaining() >= bytes;
    }

    private ByteBuffer chunkFor(int bytes) {
        if (!fitsLastChunk(bytes)) {
            ByteBuffer spare = bytes <= CHUNK_BYTES ? SPARE.pollLast() : null;
            filled.addLast(spare != null ? spare : ByteBuffer.allocateDirect(Math.max(bytes, CHUNK_BYTES)));
        }
        return filled.getLast();
    }
}
