package dev.fadewire.nativestubs.internal;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An io_uring that is used only to make many non-blocking reads or writes in one system call. They have all completed
 * when that call returns, so the kernel never touches the rings concurrently.
 */
final class IoUring implements AutoCloseable {
    private static final long SETUP = 425;
    private static final long ENTER = 426;
    /**
     * A failed submission is retried this often, since a signal or a lack of memory may pass but a sandbox's refusal
     * does not.
     */
    private static final int MOST_FAILURES = 3;

    private static final int IORING_ENTER_GETEVENTS = 1;
    private static final int RWF_NOWAIT = 8;
    private static final int READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final long IORING_OFF_SQES = 0x10000000;
    private static final int ENTRY_BYTES = 64;
    private static final int COMPLETION_BYTES = 16;
    private static final byte READ = 22;
    private static final byte WRITE = 23;

    /** This feature marks Linux 5.12, which has everything that is used here. */
    private static final int IORING_FEAT_NATIVE_WORKERS = 1 << 9;

    // Offsets in io_uring_params.
    private static final int PARAMETER_BYTES = 120;
    private static final int COMPLETIONS = 4;
    private static final int FEATURES = 20;
    private static final int SUBMITTED_TAIL = 44;
    private static final int SUBMITTED_ARRAY = 64;
    private static final int COMPLETED_HEAD = 80;
    private static final int COMPLETED_TAIL = 84;
    private static final int COMPLETED_ARRAY = 100;

    private final int fd;
    private final int size;
    private final ByteBuffer parameters;
    private final NativeMemory rings;
    private final NativeMemory entries;
    private int submitted;
    private int completed;

    private IoUring(int fd, int size, ByteBuffer parameters) throws OsException {
        this.fd = fd;
        this.size = size;
        this.parameters = parameters;
        rings = map(
                0,
                Math.max(
                        parameters.getInt(SUBMITTED_ARRAY) + size * Integer.BYTES,
                        parameters.getInt(COMPLETED_ARRAY) + parameters.getInt(COMPLETIONS) * COMPLETION_BYTES));
        entries = map(IORING_OFF_SQES, size * ENTRY_BYTES);
        for (int slot = 0; slot < size; slot++) {
            rings.bytes().putInt(parameters.getInt(SUBMITTED_ARRAY) + slot * Integer.BYTES, slot);
        }
    }

    /**
     * Opens a ring for {@code size} calls, which must be a power of two. Returns null if the kernel is too old or
     * forbids io_uring, as containers often do.
     */
    static @Nullable IoUring open(int size) {
        NativeMemory parameters = NativeMemory.allocate(PARAMETER_BYTES);
        int fd = LibC.orErrno(LibC.syscall(SETUP, size, parameters.address(), 0, 0, 0, 0));
        try {
            if (fd >= 0 && (parameters.bytes().getInt(FEATURES) & IORING_FEAT_NATIVE_WORKERS) != 0) {
                return new IoUring(fd, size, parameters.bytes());
            }
        } catch (OsException noMemory) {
            // The caller falls back to plain system calls.
        }
        if (fd >= 0) {
            LibC.close(fd);
        }
        return null;
    }

    void add(boolean writes, int file, long address, int length) {
        int at = (submitted & (size - 1)) * ENTRY_BYTES;
        entries.bytes()
                .put(at, writes ? WRITE : READ)
                .putInt(at + 4, file)
                .putLong(at + 16, address)
                .putInt(at + 24, length)
                .putInt(at + 28, RWF_NOWAIT)
                .putLong(at + 32, submitted - completed);
        submitted++;
    }

    /**
     * Makes the calls in order, and stores each one's result or negated errno. If the kernel stops accepting calls, the
     * rest get ECANCELED and the ring cannot be used again.
     */
    void run(int[] results) {
        int calls = submitted - completed;
        Arrays.fill(results, 0, calls, -OsException.ECANCELED);
        rings.bytes().putInt(parameters.getInt(SUBMITTED_TAIL), submitted);
        for (int left = calls, failures = 0; left > 0 && failures < MOST_FAILURES; ) {
            long taken = LibC.syscall(ENTER, fd, left, calls, IORING_ENTER_GETEVENTS, 0, 0);
            left -= (int) Math.max(0, taken);
            failures += taken > 0 ? 0 : 1;
        }
        for (int tail = rings.bytes().getInt(parameters.getInt(COMPLETED_TAIL)); completed != tail; completed++) {
            int at = parameters.getInt(COMPLETED_ARRAY)
                    + (completed & (parameters.getInt(COMPLETIONS) - 1)) * COMPLETION_BYTES;
            results[(int) rings.bytes().getLong(at)] = rings.bytes().getInt(at + 8);
        }
        rings.bytes().putInt(parameters.getInt(COMPLETED_HEAD), completed);
    }

    @Override
    public void close() {
        LibC.munmap(rings.address(), rings.bytes().capacity());
        LibC.munmap(entries.address(), entries.bytes().capacity());
        LibC.close(fd);
    }

    private NativeMemory map(long offset, int length) throws OsException {
        long address = LibC.mmap(0, length, READ_WRITE, MAP_SHARED, fd, offset);
        LibC.check(address == -1 ? -1 : 0, "map an io_uring");
        return new NativeMemory(new Pointer(address).getByteBuffer(0, length).order(ByteOrder.nativeOrder()), address);
    }
}
