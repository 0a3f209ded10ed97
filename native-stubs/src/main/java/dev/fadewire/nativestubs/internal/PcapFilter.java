package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.util.function.Predicate;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;

/** Filters in tcpdump's language, as libpcap compiles and runs them. */
public final class PcapFilter {
    private static final int SNAP_LENGTH = 1 << 16;

    private PcapFilter() {}

    /**
     * Compiles a filter for frames that start with a radiotap header. Without libpcap, this throws a
     * {@link LinkageError}.
     */
    public static Predicate<byte[]> forRadiotap(String filter) throws IOException {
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
}
