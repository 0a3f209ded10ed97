package dev.fadewire.nativestubs.internal;

import org.jspecify.annotations.Nullable;

/** Reads or writes on descriptors that never block, made together: through io_uring where that works, or else one by one. */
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

    /** Makes the calls in their order, and starts over. */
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
                results[call] = !writes && call > 0 && results[call - 1] < 0 ? results[call - 1] : make(call);
            } else if (isRingsFault(-results[call])) {
                close();
                results[call] = make(call);
            }
        }
        count = 0;
    }

    /** Of a call of the latest run: its bytes, or its error number negated. */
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

    /** Older TAPs cannot promise not to block, and a sandbox may deny the ring what it allows a plain call. */
    private static boolean isRingsFault(int errno) {
        return switch (errno) {
            case OsException.EOPNOTSUPP,
                    OsException.ECANCELED,
                    OsException.ENOSYS,
                    OsException.EPERM,
                    OsException.EACCES -> true;
            default -> false;
        };
    }

    private int make(int call) {
        return LibC.orErrno(
                writes
                        ? LibC.write(files[call], addresses[call], lengths[call])
                        : LibC.read(files[call], addresses[call], lengths[call]));
    }
}
