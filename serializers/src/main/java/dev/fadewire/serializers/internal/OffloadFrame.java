package dev.fadewire.serializers.internal;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A frame behind a virtio-net header, as Linux hands it to a device that offloads checksums and segmentation. A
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
    private static final int UDP = 5;
    private static final int WITH_ECN = 0x80;

    private static final int SHORTEST_IP_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int SHORTEST_TCP_HEADER = 20;
    private static final int TCP_SEQUENCE = 4;
    private static final int TCP_DATA_OFFSET = 12;
    private static final int TCP_FLAGS = 13;
    private static final int UDP_HEADER = 8;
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

    /** Before {@link #parse}: puts a VLAN tag back into a frame of so many bytes, from which the kernel took it. */
    public void restoreTag(int tag, int length) {
        int at = 2 * MacAddress.BYTES;
        frame.clear();
        // From the end, and in words no longer than the gap, since the two places overlap.
        int end = length;
        for (; end - Integer.BYTES >= at; end -= Integer.BYTES) {
            frame.putInt(end, frame.getInt(end - Integer.BYTES));
        }
        for (; end > at; end--) {
            frame.put(end - 1 + VlanTag.BYTES, frame.get(end - 1));
        }
        frame.putInt(at, tag);
        if (needsChecksum()) {
            header.putShort(CHECKSUM_START, (short) (field(CHECKSUM_START) + VlanTag.BYTES));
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
            out.correctTransportHeader(first, first + count == segments, frame.limit());
            out.header.putShort(HEADER_LENGTH, (short) payloadOffset);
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
        if ((type() != TCP_OVER_IPV4 && type() != TCP_OVER_IPV6 && type() != UDP)
                || !needsChecksum()
                || segmentPayload == 0) {
            throw new FormatException("a super-frame of type " + type() + " cannot be cut into segments");
        }
        int transport = field(CHECKSUM_START);
        int shortest = type() == UDP ? UDP_HEADER : SHORTEST_TCP_HEADER;
        Bytes.require(frame, (long) transport + shortest, "a super-frame");
        ipOffset = EthernetFrame.HEADER_BYTES;
        while (ipOffset < transport && VlanTag.isAnnouncedBy(Bytes.u16(frame, ipOffset - 2))) {
            ipOffset += VlanTag.BYTES;
        }
        payloadOffset =
                transport + (type() == UDP ? UDP_HEADER : 4 * (Bytes.u8(frame, transport + TCP_DATA_OFFSET) >> 4));
        if (transport - ipOffset < SHORTEST_IP_HEADER || payloadOffset - transport < shortest) {
            throw new FormatException("the headers of a super-frame overlap");
        }
        if (!isIpv6() && ipOffset + 4 * (frame.get(ipOffset) & 0x0f) != transport) {
            throw new FormatException("a super-frame inside a tunnel cannot be cut into segments");
        }
        Bytes.require(frame, payloadOffset, "this TCP header");
        segments = Math.max(1, (frame.limit() - payloadOffset + segmentPayload - 1) / segmentPayload);
    }

    private void correctIpHeader(int first) {
        int length = frame.limit() - ipOffset;
        if (isIpv6()) {
            Bytes.set16(frame, ipOffset + 4, length - IPV6_HEADER);
            return;
        }
        Bytes.set16(frame, ipOffset + 2, length);
        Bytes.set16(frame, ipOffset + 4, Bytes.u16(frame, ipOffset + 4) + first);
        Bytes.set16(frame, ipOffset + 10, 0);
        Bytes.set16(frame, ipOffset + 10, InternetChecksum.of(frame, ipOffset, field(CHECKSUM_START)));
    }

    private void correctTransportHeader(int first, boolean hasLast, int formerLength) {
        int transport = field(CHECKSUM_START);
        if (type() == UDP) {
            Bytes.set16(frame, transport + 4, frame.limit() - transport);
        } else {
            Bytes.set32(
                    frame,
                    transport + TCP_SEQUENCE,
                    Bytes.i32(frame, transport + TCP_SEQUENCE) + first * segmentPayload);
            int elsewhere = (first == 0 ? 0 : CWR) | (hasLast ? 0 : FIN_AND_PSH);
            frame.put(transport + TCP_FLAGS, (byte) (frame.get(transport + TCP_FLAGS) & ~elsewhere));
        }
        // The pseudo-header has the length in it. In ones' complement, adding the complement subtracts.
        int at = transport + field(CHECKSUM_OFFSET);
        Bytes.set16(
                frame,
                at,
                InternetChecksum.fold(Bytes.u16(frame, at) + (long) (~(formerLength - frame.limit()) & 0xffff)));
    }

    private boolean isIpv6() {
        return Bytes.u8(frame, ipOffset) >> 4 == 6;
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
