package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;

/**
 * A frame as a monitor would have heard it. Reusable.
 *
 * <pre>
 * | radiotap | 802.11 header | LLC/SNAP | payload | FCS |
 * </pre>
 *
 * The FCS is that of the frame as it was sent, and the bits that were hit are flipped after that. A frame that is lost with
 * no bit to show for it gets its FCS inverted, so that the FCS and the bad-FCS flag always agree.
 */
public final class AirFrame {
    private static final int MOST_ADDED_BYTES = 256;

    private final AirRadiotap radiotap = new AirRadiotap();
    private final DataHeaders headers = new DataHeaders();
    private final ByteMap map = new ByteMap();
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int mpduOffset;
    private int mpduBytes;

    /** Builds the 802.11 form of one wire segment. */
    public void build(Packet wire, Framing framing, Transmission transmission) {
        ByteBuffer frame = wire.frame();
        if (bytes.capacity() < frame.limit() + MOST_ADDED_BYTES) {
            bytes = ByteBuffer.allocate(2 * (frame.limit() + MOST_ADDED_BYTES));
        }
        boolean isBad = transmission.fate() != Fate.INTACT
                || (framing instanceof RadioFraming own && own.radio().fcs() == Fcs.Status.BAD);
        radiotap.write(transmission, framing, isBad, bytes.clear());
        mpduOffset = bytes.position();
        headers.follow(transmission.frame() instanceof SentFrame<?> sent ? sent.header() : null);
        mpduBytes = framing.mpduBytes(frame, wire.originalLength());
        framing.writeMpdu(frame, wire.originalLength(), headers, bytes);
        if (bytes.position() - mpduOffset == mpduBytes - Fcs.BYTES) {
            Fcs.append(bytes, mpduOffset);
        }
        bytes.flip();
        if (isBad) {
            framing.map(frame, wire.originalLength(), map);
            corrupt(Bytes.from(bytes, mpduOffset), transmission);
        }
    }

    /** All of it, with the radiotap header. */
    public ByteBuffer bytes() {
        return bytes;
    }

    /** Returns the length that it would have if no snap length had truncated the source frame. */
    public int originalLength() {
        return mpduOffset + mpduBytes;
    }

    /** The 802.11 frame alone, without its FCS. */
    public ByteBuffer bareFrame() {
        return bytes.slice(mpduOffset, Math.min(mpduBytes - Fcs.BYTES, bytes.limit() - mpduOffset));
    }

    private void corrupt(ByteBuffer mpdu, Transmission transmission) {
        map.flipInMpdu(transmission, mpdu);
        int fcsOffset = mpduBytes - Fcs.BYTES;
        if (mpdu.limit() == mpduBytes && Bytes.i32le(mpdu, fcsOffset) == Fcs.of(mpdu.slice(0, fcsOffset))) {
            mpdu.putInt(fcsOffset, ~mpdu.getInt(fcsOffset));
        }
    }
}
