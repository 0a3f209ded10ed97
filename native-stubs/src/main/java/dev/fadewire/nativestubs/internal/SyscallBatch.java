package dev.fadewire.nativestubs.internal;

import org.jspecify.annotations.Nullable;

/**
 * A batch of non-blocking reads or writes. It takes one system call through io_uring where that works, and one each
 * otherwise.
 */
public final class SyscallBatch implements AutoCloseable {
    public static final int MOST_CALLS = 64;

    private final boolean writes;
    private final int[] files = new int[MOST_CALLS];
    private final long[] addresses = new long[MOST_CALLS];
    private final int[] lengths = new int[MOST_CALLS];
    private final int[] results = new int[MOST_CALLS];
    private @Nullable IoUring ring;
    private int count;

    /** With {@code -Dfadewire.uring=false}, it never uses io_uring. */
    public SyscallBatch(boolean writes) {
        this.writes = writes;
        ring = "false".equals(System.getProperty("fadewire.uring")) ? null : IoUring.open(MOST_CALLS);
    }

    public void add(int file, long address, int length) {
        files[count] = file;
        addresses[count] = address;
        lengths[count++] = length;
    }

    /** Makes the calls in order, and empties the batch. */
    public void run() {
        boolean usesRing = ring != null && count > 1;
        if (ring != null && usesRing) {
            for (int call = 0; call < count; call++) {
                ring.add(writes, files[call], addresses[call], lengths[call]);
            }
            ring.run(results);
        }
        for (int call = 0; call < count; call++) {
            if (!usesRing) {
                results[call] = !writes && call > 0 && results[call - 1] < 0 ? results[call - 1] : callDirectly(call);
            } else if (isIoUringFailure(-results[call])) {
                close();
                results[call] = callDirectly(call);
            }
        }
        count = 0;
    }

    /** The result of one call of the latest run: a number of bytes, or a negated errno. */
    public int result(int call) {
        return results[call];
    }

    @Override
    public void close() {
        if (ring != null) {
            ring.close();
            ring = null;
        }
    }

    /**
     * Whether a plain call might succeed where io_uring failed. The TAPs of older kernels do not support RWF_NOWAIT,
     * and a sandbox may forbid io_uring alone.
     */
    private static boolean isIoUringFailure(int errno) {
        return switch (errno) {
            case OsException.EOPNOTSUPP,
                    OsException.ECANCELED,
                    OsException.ENOSYS,
                    OsException.EPERM,
                    OsException.EACCES -> true;
            default -> false;
        };
    }

    private int callDirectly(int call) {
        return LibC.orErrno(
                writes
                        ? LibC.write(files[call], addresses[call], lengths[call])
                        : LibC.read(files[call], addresses[call], lengths[call]));
    }
}
