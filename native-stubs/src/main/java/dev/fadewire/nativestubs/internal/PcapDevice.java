package dev.fadewire.nativestubs.internal;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;

/** An interface opened through libpcap. It never blocks, and hands over each frame as soon as it comes. */
public final class PcapDevice implements AutoCloseable {
    /** Above the longest MPDU with its radiotap header. Every slot of the kernel's ring takes this much. */
    private static final int SNAP_LENGTH = 16_000;

    private static final int RING_BYTES = 16 << 20;

    private final PcapHandle handle;

    private PcapDevice(PcapHandle handle) {
        this.handle = handle;
    }

    /** An empty filter passes all. Without libpcap, this throws a {@link LinkageError}. */
    public static PcapDevice open(NetworkNamespace namespace, String name, String filter) throws IOException {
        return namespace.call(() -> {
            try {
                PcapHandle handle = new PcapHandle.Builder(name)
                        .snaplen(SNAP_LENGTH)
                        .bufferSize(RING_BYTES)
                        .immediateMode(true)
                        .build();
                return configure(handle, filter);
            } catch (PcapNativeException e) {
                throw new IOException(e.getMessage(), e);
            }
        });
    }

    /** The test of a BPF filter on radiotap frames, for those that do not come through libpcap. */
    public static Predicate<byte[]> radiotapFilter(String filter) throws IOException {
        try {
            BpfProgram program = Pcaps.compileFilter(
                    SNAP_LENGTH,
                    DataLinkType.IEEE802_11_RADIO,
                    filter,
                    BpfProgram.BpfCompileMode.OPTIMIZE,
                    PcapHandle.PCAP_NETMASK_UNKNOWN);
            return program::applyFilter;
        } catch (PcapNativeException e) {
            throw new IOException("libpcap cannot compile it", e);
        }
    }

    /** The descriptor that is readable while frames wait. pcap4j has no call for it, so this asks libpcap itself. */
    public int fd() {
        try {
            Field pointer = PcapHandle.class.getDeclaredField("handle");
            pointer.setAccessible(true);
            return NativeLibrary.getInstance(System.getProperty("org.pcap4j.core.pcapLibName", "pcap"))
                    .getFunction("pcap_get_selectable_fd")
                    .invokeInt(new Object[] {pointer.get(handle)});
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of pcap4j keeps its handle elsewhere", e);
        }
    }

    /** The next frame, or null if none waits. One that was too long to capture whole comes as no bytes. */
    public byte @Nullable [] next() throws IOException {
        try {
            byte[] frame = handle.getNextRawPacketEx();
            return handle.getOriginalLength() > frame.length ? new byte[0] : frame;
        } catch (TimeoutException none) {
            return null;
        } catch (PcapNativeException | NotOpenException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Says whether the interface took the frame. */
    public boolean inject(byte[] frame) {
        try {
            handle.sendPacket(frame);
            return true;
        } catch (PcapNativeException | NotOpenException e) {
            return false;
        }
    }

    /** Frames that found the kernel's ring full; 0 if libpcap cannot tell. */
    public long dropped() {
        try {
            return handle.getStats().getNumPacketsDropped();
        } catch (PcapNativeException | NotOpenException e) {
            return 0;
        }
    }

    @Override
    public void close() {
        handle.close();
    }

    private static PcapDevice configure(PcapHandle handle, String filter) throws IOException {
        try {
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            if (!filter.isEmpty()) {
                handle.setFilter(filter, BpfProgram.BpfCompileMode.OPTIMIZE);
            }
            return new PcapDevice(handle);
        } catch (PcapNativeException | NotOpenException e) {
            handle.close();
            throw new IOException(e.getMessage(), e);
        }
    }
}
