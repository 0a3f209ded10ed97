package dev.fadewire.serializers.internal.ip;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * A frame behind a virtio-net header, as Linux hands it to a device that offloads checksums and segmentation. A
 * super-frame has one set of headers, those of a tunnel included, and the payload of many wire segments.
 * This class is a reusable view and allocates nothing.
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

    private static final int LONGEST_IP_PACKET = 0xffff;
    private static final int JUMBO_OPTION = 8;
    private static final int TCP_CHECKSUM = 16;
    private static final int SCTP_CHECKSUM = 8;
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
    private final IpLayers layers = new IpLayers();
    private int segments = 1;

    /** The length of the headers that each segment has. The payload follows them directly, except in IPv6's BIG TCP. */
    private int headerBytes;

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

    /** Declares the first {@code length} bytes an ordinary frame, which needs no checksum or segmentation. */
    public void setPlain(int length) {
        header.putLong(0, 0).putShort(CHECKSUM_OFFSET, (short) 0);
        frame.clear().limit(length);
        segments = 1;
    }

    /** Says whether the frames to {@link #parse} start with their IP header, in place of Ethernet's. */
    public void setBareIp(boolean isBareIp) {
        layers.setBareIp(isBareIp);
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
        } else if (needsChecksum() && field(CHECKSUM_OFFSET) == SCTP_CHECKSUM) {
            finishSctpChecksum();
        }
    }

    /** Puts back the VLAN tag that the kernel stripped from a frame of this length. Call it before {@link #parse}. */
    public void restoreTag(int tag, int length) {
        resizeLinkHeader(2 * MacAddress.BYTES, VlanTag.BYTES, length);
        frame.putInt(2 * MacAddress.BYTES, tag);
    }

    /**
     * Makes room for so many bytes at a place in the link header of a frame of this length, or with a negative number takes them
     * out. The virtio-net header follows, but the segments are known only after {@link #parse}.
     */
    public void resizeLinkHeader(int at, int bytes, int length) {
        int from = at + Math.max(0, -bytes);
        frame.clear().put(from + bytes, frame, from, length - from).limit(length + bytes);
        if (needsChecksum()) {
            header.putShort(CHECKSUM_START, (short) (field(CHECKSUM_START) + bytes));
        }
        if (field(HEADER_LENGTH) != 0) {
            header.putShort(HEADER_LENGTH, (short) Math.min(LONGEST_IP_PACKET, field(HEADER_LENGTH) + bytes));
        }
    }

    /** The number of frames that this is on the wire. */
    public int segments() {
        return segments;
    }

    /** The length on the wire of one segment. */
    public int segmentBytes(int index) {
        return segments == 1 ? frame.limit() : headerBytes + payloadBytes(index, 1);
    }

    /** How many of its segments fit into a super-frame that IP's lengths can describe. Only BIG TCP has more. */
    public int mostSegmentsInOne() {
        return segments == 1 ? 1 : Math.max(1, (LONGEST_IP_PACKET - headerBytes) / segmentPayload);
    }

    /**
     * Whether it can be written back to the kernel as a super-frame. The virtio-net header cannot describe a tunnel.
     */
    public boolean canStayWhole() {
        return segments == 1 || !layers.isTunnel();
    }

    /** Whether a checksum inside a tunnel is left to the device, which a card would look for in the outer packet. */
    public boolean needsInnerChecksum() {
        return needsChecksum() && layers.outerTransport(frame) != field(CHECKSUM_START);
    }

    /** Makes {@code out} the frame, or the shorter super-frame, that stands for a run of segments. */
    public void copySegments(int first, int count, OffloadFrame out) {
        out.header.put(0, header, 0, HEADER_BYTES);
        out.segments = count;
        out.headerBytes = headerBytes;
        out.payloadOffset = headerBytes;
        out.segmentPayload = segmentPayload;
        out.layers.copyFrom(layers);
        if (count == segments && (segments == 1 || headerBytes == payloadOffset)) {
            out.frame.clear().limit(frame.limit()).put(0, frame, 0, frame.limit());
        } else {
            int payload = payloadBytes(first, count);
            out.frame.clear().limit(headerBytes + payload).put(0, frame, 0, headerBytes);
            out.frame.put(headerBytes, frame, payloadOffset + first * segmentPayload, payload);
            out.correctHeaders(first, first + count == segments, frame.limit() - payloadOffset - payload);
            out.header.putShort(HEADER_LENGTH, (short) headerBytes);
        }
        if (count == 1) {
            out.clearType();
        }
    }

    /**
     * Makes {@code out} this frame with its Ethernet header taken off, or this bare IP packet with room for one before it. Its
     * offloads stay as they are.
     */
    public void copyAs(boolean isBareIp, OffloadFrame out) {
        int shift = isBareIp ? -EthernetFrame.HEADER_BYTES : EthernetFrame.HEADER_BYTES;
        int from = Math.max(0, -shift);
        out.frame.clear().limit(frame.limit() + shift).put(from + shift, frame, from, frame.limit() - from);
        out.header.put(0, header, 0, HEADER_BYTES).putShort(HEADER_LENGTH, (short)
                (segments == 1 ? 0 : headerBytes + shift));
        if (needsChecksum()) {
            out.header.putShort(CHECKSUM_START, (short) (field(CHECKSUM_START) + shift));
        }
        out.segments = segments;
        out.headerBytes = headerBytes + shift;
        out.payloadOffset = payloadOffset + shift;
        out.segmentPayload = segmentPayload;
        out.layers.copyFrom(layers);
        out.layers.setBareIp(isBareIp);
        out.layers.shift(shift);
    }

    /** Fills in the checksum that was left to the device, so that a single segment is as it would be on the wire. */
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
        if ((type() != TCP_OVER_IPV4 && type() != TCP_OVER_IPV6 && type() != UDP) || segmentPayload == 0) {
            throw new FormatException("a super-frame of type " + type() + " cannot be cut into segments");
        }
        Bytes.require(frame, EthernetFrame.HEADER_BYTES, "a super-frame");
        int transport = needsChecksum() ? field(CHECKSUM_START) : layers.outerTransport(frame);
        int protocol = type() == UDP ? NetworkView.UDP : NetworkView.TCP;
        int shortest = type() == UDP ? UDP_HEADER : SHORTEST_TCP_HEADER;
        Bytes.require(frame, (long) transport + shortest, "a super-frame");
        layers.find(frame, transport, protocol);
        payloadOffset =
                transport + (type() == UDP ? UDP_HEADER : 4 * (Bytes.u8(frame, transport + TCP_DATA_OFFSET) >> 4));
        if (payloadOffset - transport < shortest) {
            throw new FormatException("the headers of a super-frame overlap");
        }
        Bytes.require(frame, payloadOffset, "this TCP header");
        if (!needsChecksum()) {
            leaveChecksum(transport, protocol);
        }
        headerBytes = payloadOffset;
        segments = Math.max(1, (frame.limit() - payloadOffset + segmentPayload - 1) / segmentPayload);
        if (segments == 1) {
            clearType();
        } else if (layers.hasJumboOption(frame)) {
            layers.dropJumboOption(frame, payloadOffset);
            headerBytes -= JUMBO_OPTION;
            header.putShort(CHECKSUM_START, (short) (transport - JUMBO_OPTION));
        }
    }

    /**
     * Marks the checksum as still to be computed. A card that joins segments (LRO) verifies their checksums, but leaves
     * no valid one.
     */
    private void leaveChecksum(int transport, int protocol) {
        int offset = protocol == NetworkView.UDP ? UDP_CHECKSUM : TCP_CHECKSUM;
        header.put(FLAGS, (byte) NEEDS_CHECKSUM)
                .putShort(CHECKSUM_START, (short) transport)
                .putShort(CHECKSUM_OFFSET, (short) offset);
        Bytes.set16(frame, transport + offset, layers.pseudoSum(frame, protocol, frame.limit() - transport));
    }

    /**
     * Computes SCTP's CRC32c now. The virtio-net header cannot ask for one, so the next device would write an Internet
     * checksum instead.
     */
    private void finishSctpChecksum() throws FormatException {
        int at = field(CHECKSUM_START) + SCTP_CHECKSUM;
        Bytes.require(frame, (long) at + Integer.BYTES, "an SCTP header");
        frame.putInt(at, 0);
        CRC32C crc = new CRC32C();
        crc.update(frame.position(field(CHECKSUM_START)));
        Bytes.setLe(frame, at, Integer.BYTES, crc.getValue());
        setPlain(frame.limit());
    }

    private void correctHeaders(int first, boolean hasLast, int bytesCut) {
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
        int pseudoSum =
                InternetChecksum.fold(Bytes.u16(frame, at) + (long) (~InternetChecksum.fold(bytesCut) & 0xffff));
        Bytes.set16(frame, at, pseudoSum);
        layers.correct(frame, first, transport, ~pseudoSum & 0xffff);
    }

    private void clearType() {
        header.put(TYPE, (byte) 0).putShort(HEADER_LENGTH, (short) 0).putShort(SEGMENT_SIZE, (short) 0);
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
