package dev.fadewire.bridge.internal.frame;

import dev.fadewire.nativestubs.internal.NativeMemory;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.internal.ip.OffloadFrame;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A reference-counted buffer with one received frame, which may be a super-frame: a GSO or GRO frame that stands for
 * many segments on the wire. It returns to its {@link PacketPool} when the last holder releases it.
 */
public final class Packet {
    private final PacketPool pool;
    private final ByteBuffer memory;
    private final OffloadFrame offload;
    private long address;
    private int holders;
    private int linkType;
    private int originalLength;
    private long markAndPriority;
    private @Nullable Object note;
    private @Nullable FrameTag tag;

    Packet(PacketPool pool, int frameCapacity) {
        this.pool = pool;
        memory = ByteBuffer.allocateDirect(OffloadFrame.HEADER_BYTES + frameCapacity);
        offload = new OffloadFrame(memory);
    }

    /** The bytes, from index 0 to the limit. */
    public ByteBuffer frame() {
        return offload.frame();
    }

    public int linkType() {
        return linkType;
    }

    /** Its length before a snap length cut it. */
    public int originalLength() {
        return originalLength;
    }

    /** Returns the attached metadata: a replay's origin, a simulator's TX vector, or on delivery the reception. */
    public @Nullable Object note() {
        return note;
    }

    public void setNote(@Nullable Object newNote) {
        if (note instanceof CountedNote old) {
            old.count(-1);
        }
        if (newNote instanceof CountedNote counted) {
            counted.count(1);
        }
        note = newNote;
    }

    public @Nullable FrameTag tag() {
        return tag;
    }

    /** Tags a packet that has no tag yet. */
    public Packet setTag(@Nullable FrameTag newTag) {
        tag = newTag;
        if (newTag != null) {
            newTag.count(1);
        }
        return this;
    }

    /** The kernel's mark of a packet from an attached interface, in the upper half, and its priority. Others have none that counts. */
    public long markAndPriority() {
        return markAndPriority;
    }

    public void setMarkAndPriority(long both) {
        markAndPriority = both;
    }

    /** See {@link OffloadFrame#resizeLinkHeader}. It applies to the frame up to its present limit. */
    public Packet resizeLinkHeader(int at, int bytes) {
        offload.resizeLinkHeader(at, bytes, frame().limit());
        return this;
    }

    public int segments() {
        return offload.segments();
    }

    public int segmentBytes(int index) {
        return segments() == 1 ? originalLength : offload.segmentBytes(index);
    }

    /** See {@link OffloadFrame#mostSegmentsInOne}. */
    public int mostSegmentsInOne() {
        return offload.mostSegmentsInOne();
    }

    /** See {@link OffloadFrame#canStayWhole}. */
    public boolean canStayWhole() {
        return offload.canStayWhole();
    }

    /** See {@link OffloadFrame#needsInnerChecksum}. */
    public boolean needsInnerChecksum() {
        return offload.needsInnerChecksum();
    }

    /** Returns the native address of the virtio-net header, which the frame follows. */
    public long deviceAddress() {
        if (address == 0) {
            address = NativeMemory.addressOf(memory);
        }
        return address;
    }

    public int deviceLength() {
        return OffloadFrame.HEADER_BYTES + frame().limit();
    }

    public int deviceCapacity() {
        return memory.capacity();
    }

    /** Fills this packet with a copy of a frame without offload. The buffer's position is unchanged. */
    public Packet fill(int type, ByteBuffer bytes, int original, @Nullable Object driverNote) {
        offload.setPlain(bytes.remaining());
        frame().put(0, bytes, bytes.position(), bytes.remaining());
        return describe(type, original, driverNote);
    }

    /** Parses the header and frame that a device has just written to {@link #deviceAddress}. */
    public void fillFromDevice(int type, int deviceLength) throws FormatException {
        offload.setBareIp(LinkType.isRawIp(type));
        offload.parse(deviceLength - OffloadFrame.HEADER_BYTES);
        describe(type, frame().limit(), null);
    }

    /** Before {@link #fillFromDevice}: takes the first bytes of a frame, which a device has written into another packet. */
    public void takeStartFrom(Packet other, int deviceLength) {
        memory.put(0, other.memory, 0, deviceLength);
    }

    /** Before {@link #fillFromDevice}: puts a VLAN tag back, and returns the new device length. */
    public int restoreTag(int tag, int deviceLength) {
        offload.restoreTag(tag, deviceLength - OffloadFrame.HEADER_BYTES);
        return deviceLength + VlanTag.BYTES;
    }

    /** Fills this packet with consecutive segments of another. */
    public Packet fillFrom(Packet whole, int first, int count) {
        whole.offload.copySegments(first, count, offload);
        markAndPriority = whole.markAndPriority;
        setTag(whole.tag);
        return describe(whole.linkType, whole.segments() == 1 ? whole.originalLength : frame().limit(), whole.note);
    }

    /** Fills this packet with an Ethernet frame around a bare IP packet. */
    public Packet fillWithEthernet(Packet bare, PayloadFraming framing) {
        bare.offload.copyAs(false, offload);
        framing.writeEthernetHeader(frame());
        frame().position(0);
        return describe(LinkType.ETHERNET, frame().limit(), bare.note);
    }

    /** Fills this packet with the bare IP packet in an Ethernet frame. */
    public Packet fillWithoutEthernet(Packet ethernet) {
        ethernet.offload.copyAs(true, offload);
        return describe(LinkType.RAW_IP, frame().limit(), ethernet.note);
    }

    /** Computes a checksum that the sender left to offload. The packet must be a single segment. */
    public Packet finishChecksum() {
        offload.finishChecksum();
        return this;
    }

    public Packet retain() {
        holders++;
        return this;
    }

    public void release() {
        if (--holders == 0) {
            setNote(null);
            if (tag != null) {
                tag.count(-1);
                tag = null;
            }
            pool.takeBack(this);
        }
    }

    int frameCapacity() {
        return frame().capacity();
    }

    private Packet describe(int type, int original, @Nullable Object driverNote) {
        linkType = type;
        originalLength = original;
        setNote(driverNote);
        return this;
    }
}
