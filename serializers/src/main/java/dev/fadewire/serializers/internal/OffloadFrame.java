package dev.fadewire.serializers.internal;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A frame behind a virtio-net header, as Linux hands it to a device that offloads checksums and TCP segmentation. A
 * super-frame has one set of headers and the payload of many wire segments. This class is a reusable view and allocates
 * nothing.
 *
 * <pre>
 * 0       1      2                4              6                8                 10
 * | flags | type | header length  | segment size | checksum start | checksum offset | frame ...
 * </pre>
 *
 * While a checksum is left to the device, its field holds the sum of the pseudo-header.
 */
public final class OffloadFrame {
    public static final int HEADER_BYTES = 10;

    private static final int FLAGS = 0;
    private static final int TYPE = 1;
    private static final int HEADER_LENGTH = 2;
    private static final int SEGMENT_SIZE = 4;
    private static final int CHECKSUM_START = 6;
    private static final int CHECKSUM_OFFSET = 8;

    private static final int NEEDS_CHECKSUM = 1;
    private static final int TCP_OVER_IPV4 = 1;
    private static final int TCP_OVER_IPV6 = 4;
    private static final int WITH_ECN = 0x80;

    private static final int SHORTEST_IP_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int SHORTEST_TCP_HEADER = 20;
    private static final int TCP_SEQUENCE = 4;
    private static final int TCP_DATA_OFFSET = 12;
    private static final int TCP_FLAGS = 13;
    private static final int TCP_CHECKSUM = 16;
    private static final int UDP_CHECKSUM = 6;
    private static final int FIN_AND_PSH = 0x09;
    private static final int CWR = 0x80;

    private final ByteBuffer header;
    private final ByteBuffer frame;
    private int segments = 1;
    private int ipOffset;
    private int payloadOffset;
    private int segmentPayload;

    /** A view of {@code memory}, which has the header at index 0. */
    public OffloadFrame(ByteBuffer memory) {
        header = memory.slice(0, HEADER_BYTES).order(ByteOrder.nativeOrder());
        frame = memory.slice(HEADER_BYTES, memory.capacity() - HEADER_BYTES);
    }

    /** The frame, from index 0 to the limit. */
    public ByteBuffer frame() {
        return frame;
    }

    /** Declares the first {@code length} bytes an ordinary frame, with nothing left to do. */
    public void setPlain(int length) {
        header.putLong(0, 0).putShort(CHECKSUM_OFFSET, (short) 0);
        frame.clear().limit(length);
        segments = 1;
    }

    /** Reads what the kernel put into the memory: the header and a frame of {@code length} bytes. */
    public void parse(int length) throws FormatException {
        frame.clear().limit(length);
        segments = 1;
        if (needsChecksum()) {
            Bytes.require(frame, field(CHECKSUM_START) + field(CHECKSUM_OFFSET) + 2L, "a frame with this checksum");
        }
        if (type() != 0) {
            parseSuperFrame();
        }
    }

    /** The number of frames that this is on the wire. */
    public int segments() {
        return segments;
    }

    /** The length on the wire of one segment. */
    public int segmentBytes(int index) {
        return segments == 1 ? frame.limit() : payloadOffset + payloadBytes(index, 1);
    }

    /** Makes {@code out} the frame, or the shorter super-frame, that stands for a run of segments. */
    public void copySegments(int first, int count, OffloadFrame out) {
        out.header.put(0, header, 0, HEADER_BYTES);
        out.segments = count;
        out.ipOffset = ipOffset;
        out.payloadOffset = payloadOffset;
        out.segmentPayload = segmentPayload;
        if (count == segments) {
            out.frame.clear().limit(frame.limit()).put(0, frame, 0, frame.limit());
        } else {
            int payload = payloadBytes(first, count);
            out.frame.clear().limit(payloadOffset + payload).put(0, frame, 0, payloadOffset);
            out.frame.put(payloadOffset, frame, payloadOffset + first * segmentPayload, payload);
            out.correctIpHeader(first);
            out.correctTcpHeader(first, first + count == segments, frame.limit());
        }
        if (count == 1) {
            out.header.put(TYPE, (byte) 0).putShort(HEADER_LENGTH, (short) 0).putShort(SEGMENT_SIZE, (short) 0);
        }
    }

    /** Makes a single segment what it is on the wire, by filling in the checksum that was left to the device. */
    public void finishChecksum() {
        if (needsChecksum()) {
            int checksum = InternetChecksum.of(frame, field(CHECKSUM_START), frame.limit());
            boolean zeroMeansNone = field(CHECKSUM_OFFSET) == UDP_CHECKSUM;
            int at = field(CHECKSUM_START) + field(CHECKSUM_OFFSET);
            Bytes.set16(frame, at, checksum == 0 && zeroMeansNone ? 0xffff : checksum);
        }
        setPlain(frame.limit());
    }

    private void parseSuperFrame() throws FormatException {
        segmentPayload = field(SEGMENT_SIZE);
        if ((type() != TCP_OVER_IPV4 && type() != TCP_OVER_IPV6) || !needsChecksum() || segmentPayload == 0) {
            throw new FormatException("a super-frame of type " + type() + " cannot be cut into segments");
        }
        int tcp = field(CHECKSUM_START);
        Bytes.require(frame, (long) tcp + SHORTEST_TCP_HEADER, "a TCP super-frame");
        ipOffset = EthernetFrame.HEADER_BYTES;
        while (ipOffset < tcp && VlanTag.isAnnouncedBy(Bytes.u16(frame, ipOffset - 2))) {
            ipOffset += VlanTag.BYTES;
        }
        payloadOffset = tcp + 4 * (Bytes.u8(frame, tcp + TCP_DATA_OFFSET) >> 4);
        if (tcp - ipOffset < SHORTEST_IP_HEADER || payloadOffset - tcp < SHORTEST_TCP_HEADER) {
            throw new FormatException("the headers of a TCP super-frame overlap");
        }
        Bytes.require(frame, payloadOffset, "this TCP header");
        segments = Math.max(1, (frame.limit() - payloadOffset + segmentPayload - 1) / segmentPayload);
    }

    private void correctIpHeader(int first) {
        int length = frame.limit() - ipOffset;
        if (type() == TCP_OVER_IPV6) {
            Bytes.set16(frame, ipOffset + 4, length - IPV6_HEADER);
            return;
        }
        Bytes.set16(frame, ipOffset + 2, length);
        Bytes.set16(frame, ipOffset + 4, Bytes.u16(frame, ipOffset + 4) + first);
        Bytes.set16(frame, ipOffset + 10, 0);
        Bytes.set16(frame, ipOffset + 10, InternetChecksum.of(frame, ipOffset, field(CHECKSUM_START)));
    }

    private void correctTcpHeader(int first, boolean hasLast, int formerLength) {
        int tcp = field(CHECKSUM_START);
        Bytes.set32(frame, tcp + TCP_SEQUENCE, Bytes.i32(frame, tcp + TCP_SEQUENCE) + first * segmentPayload);
        int elsewhere = (first == 0 ? 0 : CWR) | (hasLast ? 0 : FIN_AND_PSH);
        frame.put(tcp + TCP_FLAGS, (byte) (frame.get(tcp + TCP_FLAGS) & ~elsewhere));
        // The pseudo-header has the length in it. In ones' complement, adding the complement subtracts.
        long sum = Bytes.u16(frame, tcp + TCP_CHECKSUM) + (long) (~(formerLength - frame.limit()) & 0xffff);
        Bytes.set16(frame, tcp + TCP_CHECKSUM, InternetChecksum.fold(sum));
    }

    private int payloadBytes(int first, int count) {
        return Math.min(count * segmentPayload, frame.limit() - payloadOffset - first * segmentPayload);
    }

    private boolean needsChecksum() {
        return (header.get(FLAGS) & NEEDS_CHECKSUM) != 0;
    }

    private int type() {
        return Bytes.u8(header, TYPE) & ~WITH_ECN;
    }

    private int field(int at) {
        return header.getChar(at);
    }
}
