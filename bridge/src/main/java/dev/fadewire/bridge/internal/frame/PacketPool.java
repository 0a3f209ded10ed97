package dev.fadewire.bridge.internal.frame;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reuses packets, in sizes that double, so that a steady flow allocates nothing. Not thread-safe. */
public final class PacketPool {
    /** The longest frame from a device or a datagram: an IP packet of 64 KiB with its link headers. */
    public static final int LONGEST_LIVE_FRAME = (1 << 16) + 64;

    /** The longest super-frame of BIG TCP. */
    private static final int LONGEST_SUPER_FRAME = 1 << 19;

    /** Each size is this much above a power of two, so that headers do not push a frame into the next. */
    private static final int SLACK = 64;

    private static final int SMALLEST_SHIFT = 6;

    /** About what a packet's objects take on the heap. */
    private static final int OVERHEAD_BYTES = 512;

    private final List<ArrayDeque<Packet>> spareBySize =
            Stream.generate(ArrayDeque<Packet>::new).limit(Integer.SIZE).toList();
    private final List<Packet> deviceBuffers = new ArrayList<>();
    private final long budgetBytes;
    private @Nullable Packet bigBuffer;
    private long heldBytes;
    private long spareBytes;

    public PacketPool(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    public long budgetBytes() {
        return budgetBytes;
    }

    /** Whether the packets in use have reached the memory budget, so that new frames must be dropped. */
    public boolean isExhausted() {
        return heldBytes >= budgetBytes;
    }

    /** Returns a packet with room for a frame of this length. The caller must release it. */
    public Packet take(int frameBytes) {
        int shift = shiftFor(frameBytes);
        Packet packet = spareBySize.get(shift).pollLast();
        if (packet == null) {
            dropSpareIfOverBudget();
            packet = new Packet(this, (1 << shift) + SLACK);
        } else {
            spareBytes -= costOf(packet);
        }
        heldBytes += costOf(packet);
        return packet.retain();
    }

    /** Returns one of the read buffers for devices, each with room for a 64 KiB frame. The pool keeps owning it. */
    public Packet deviceBuffer(int number) {
        while (number >= deviceBuffers.size()) {
            deviceBuffers.add(take(LONGEST_LIVE_FRAME));
        }
        return deviceBuffers.get(number);
    }

    /** Returns the read buffer for BIG TCP frames, which do not fit the others. */
    public Packet bigDeviceBuffer() {
        bigBuffer = bigBuffer == null ? take(LONGEST_SUPER_FRAME) : bigBuffer;
        return bigBuffer;
    }

    /**
     * Returns a packet with the frame in a read buffer, which the caller must release. A long frame takes the buffer
     * itself. A short one is copied, so that it does not tie up 64 KiB while it is queued.
     */
    public Packet takeFromDeviceBuffer(Packet read) {
        int number = isOversized(read) ? -1 : deviceBuffers.indexOf(read);
        return number < 0
                ? take(read.frame().limit()).fillFrom(read, 0, read.segments())
                : deviceBuffers.set(number, take(LONGEST_LIVE_FRAME));
    }

    /** Whether the frame would fit a packet of a smaller size class. */
    private static boolean isOversized(Packet packet) {
        return shiftFor(packet.frame().limit()) < shiftFor(packet.frameCapacity());
    }

    void takeBack(Packet packet) {
        heldBytes -= costOf(packet);
        spareBytes += costOf(packet);
        spareBySize.get(shiftFor(packet.frameCapacity())).addLast(packet);
    }

    /** Spare packets of sizes that are no longer wanted would otherwise add up to several budgets. */
    private void dropSpareIfOverBudget() {
        if (heldBytes + spareBytes > budgetBytes) {
            spareBySize.forEach(ArrayDeque::clear);
            spareBytes = 0;
        }
    }

    private static int shiftFor(int frameBytes) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1 << SMALLEST_SHIFT, frameBytes - SLACK) - 1);
    }

    private static int costOf(Packet packet) {
        return packet.frameCapacity() + OVERHEAD_BYTES;
    }
}
