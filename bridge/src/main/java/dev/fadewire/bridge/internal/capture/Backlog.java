package dev.fadewire.bridge.internal.capture;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Whole blocks on their way from a link to a capture's thread, in chunks outside the heap. It never copies what it holds, so
 * a stalled reader costs the link neither time nor garbage. Thread-safe; the lock is held only to append or to trade a chunk.
 */
final class Backlog {
    private static final int CHUNK_BYTES = 1 << 17;
    private static final int MOST_CHUNKS = 64;

    private final ArrayDeque<ByteBuffer> filled = new ArrayDeque<>();
    private final ArrayDeque<ByteBuffer> spare = new ArrayDeque<>();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private boolean isClosed;

    /** Copies the block, or drops it if there is no room and the caller will not wait. */
    void add(ByteBuffer block, boolean waitsForRoom) {
        lock.lock();
        try {
            while (waitsForRoom && !isClosed && !hasRoomFor(block.remaining())) {
                changed.awaitUninterruptibly();
            }
            if (!isClosed && hasRoomFor(block.remaining())) {
                Bytes.put(chunkFor(block.remaining()), block);
                changed.signalAll();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Waits for the next chunk, which is empty after an empty block. Null once all is taken and no more can come. */
    @Nullable
    ByteBuffer take(@Nullable ByteBuffer done) {
        lock.lock();
        try {
            if (done != null && done.capacity() == CHUNK_BYTES) {
                spare.addLast(done.clear());
            }
            while (filled.isEmpty() && !isClosed) {
                changed.awaitUninterruptibly();
            }
            changed.signalAll();
            return filled.isEmpty() ? null : filled.removeFirst().flip();
        } finally {
            lock.unlock();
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
            boolean reuses = bytes <= CHUNK_BYTES && !spare.isEmpty();
            filled.addLast(reuses ? spare.removeLast() : ByteBuffer.allocateDirect(Math.max(bytes, CHUNK_BYTES)));
        }
        return filled.getLast();
    }
}
