package dev.fadewire.nativestubs.internal;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An io_uring, used only to make many calls that cannot block in one crossing into the kernel. All have ended when that
 * returns, so the kernel never touches the rings meanwhile.
 */
final class IoUring implements AutoCloseable {
    private static final long SETUP = 425;
    private static final long ENTER = 426;
    /** A signal or a lack of memory may pass. A sandbox does not. */
    private static final int MOST_FAILURES = 3;

    private static final int GET_EVENTS = 1;
    private static final int NO_WAIT = 8;
    private static final int READ_WRITE = 3;
    private static final int MAP_SHARED = 1;
    private static final long ENTRIES_OFFSET = 0x10000000;
    private static final int ENTRY_BYTES = 64;
    private static final int COMPLETION_BYTES = 16;
    private static final byte READ = 22;
    private static final byte WRITE = 23;

    /** A feature of Linux 5.12, which has all that is used here. */
    private static final int NATIVE_WORKERS = 1 << 9;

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
        entries = map(ENTRIES_OFFSET, size * ENTRY_BYTES);
        for (int slot = 0; slot < size; slot++) {
            rings.bytes().putInt(parameters.getInt(SUBMITTED_ARRAY) + slot * Integer.BYTES, slot);
        }
    }

    /** For so many calls at once, a power of two. Null where the kernel is too old, or forbids it as containers often do. */
    static @Nullable IoUring open(int size) {
        NativeMemory parameters = NativeMemory.allocate(PARAMETER_BYTES);
        int fd = LibC.orErrno(LibC.syscall(SETUP, size, parameters.address(), 0, 0, 0, 0));
        try {
            if (fd >= 0 && (parameters.bytes().getInt(FEATURES) & NATIVE_WORKERS) != 0) {
                return new IoUring(fd, size, parameters.bytes());
            }
        } catch (OsException noMemory) {
            // Then there is no ring.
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
                .putInt(at + 28, NO_WAIT)
                .putLong(at + 32, submitted - completed);
        submitted++;
    }

    /**
     * Makes the calls in their order, and notes each one's result or its error number negated. If the kernel stops taking
     * them, the rest are noted as cancelled, and the ring is of no more use.
     */
    void run(int[] results) {
        int calls = submitted - completed;
        Arrays.fill(results, 0, calls, -OsException.ECANCELED);
        rings.bytes().putInt(parameters.getInt(SUBMITTED_TAIL), submitted);
        for (int left = calls, failures = 0; left > 0 && failures < MOST_FAILURES; ) {
            long taken = LibC.syscall(ENTER, fd, left, calls, GET_EVENTS, 0, 0);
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
