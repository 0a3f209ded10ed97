package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.nativestubs.internal.SyscallBatch;
import java.io.Closeable;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Batches the reads and writes of all devices on one event loop, because the system call is most of the cost of a short
 * frame. No native code is loaded before the first call.
 */
public final class DeviceCalls implements Closeable {
    /** A longer frame is written at once, while it is still in the cache. */
    static final int LONGEST_BATCHED = 4096;

    private final @Nullable DeviceEndpoint[] devices = new DeviceEndpoint[SyscallBatch.MOST_CALLS];
    private final @Nullable Packet[] packets = new Packet[SyscallBatch.MOST_CALLS];
    private final @Nullable Counters[] origins = new Counters[SyscallBatch.MOST_CALLS];
    private @Nullable SyscallBatch reads;
    private @Nullable SyscallBatch writes;
    private int count;

    /** Submits the pending writes. */
    public void flush() {
        if (count == 0) {
            return;
        }
        SyscallBatch batch = writes();
        batch.run();
        for (int call = 0; call < count; call++) {
            Packet packet = requireNonNull(packets[call]);
            if (batch.result(call) < 0) {
                requireNonNull(devices[call]).explainRefusal(-batch.result(call), packet);
                requireNonNull(origins[call]).countUndelivered(DropReason.UNDELIVERABLE, packet.segments());
            }
            packet.release();
        }
        count = 0;
    }

    @Override
    public void close() {
        Stream.of(reads, writes).filter(Objects::nonNull).forEach(SyscallBatch::close);
    }

    /** Holds the packet until the next {@link #flush}. */
    void write(DeviceEndpoint device, int fd, Packet packet, Counters origin) {
        writes().add(fd, packet.deviceAddress(), packet.deviceLength());
        devices[count] = device;
        packets[count] = packet.retain();
        origins[count++] = origin;
        if (count == SyscallBatch.MOST_CALLS || packet.deviceLength() > LONGEST_BATCHED) {
            flush();
        }
    }

    SyscallBatch reads() {
        reads = reads == null ? new SyscallBatch(false) : reads;
        return reads;
    }

    private SyscallBatch writes() {
        writes = writes == null ? new SyscallBatch(true) : writes;
        return writes;
    }
}
