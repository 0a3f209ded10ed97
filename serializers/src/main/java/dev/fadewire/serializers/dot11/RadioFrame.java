package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.CookedHeader;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A view of an 802.11 frame as it was captured.
 *
 * <pre>
 * | cooked header | radiotap or PPI | MAC header | padding | body | FCS |
 *                                   ^ offset
 * </pre>
 *
 * Only the MAC header is always there. Padding was never on the air: a driver adds it to align the body.
 */
public final class RadioFrame {
    private final ByteBuffer bytes;
    private final int offset;
    private final int originalLength;
    private final @Nullable Radiotap radiotap;
    private final @Nullable Ppi ppi;

    private RadioFrame(
            ByteBuffer bytes, int offset, int originalLength, @Nullable Radiotap radiotap, @Nullable Ppi ppi) {
        this.bytes = bytes;
        this.offset = offset;
        this.originalLength = Math.max(originalLength, bytes.limit());
        this.radiotap = radiotap;
        this.ppi = ppi;
    }

    /** Finds the 802.11 frame in a frame of any {@link LinkType} that was captured whole. */
    public static Optional<RadioFrame> find(int linkType, ByteBuffer frame) throws FormatException {
        return find(linkType, frame, frame.remaining());
    }

    /**
     * Finds the 802.11 frame in a frame of any {@link LinkType}.
     *
     * @param originalLength its length before a snap length cut it
     * @return nothing if the link type, or the header that it starts with, says that this is no 802.11 frame
     */
    public static Optional<RadioFrame> find(int linkType, ByteBuffer frame, int originalLength) throws FormatException {
        ByteBuffer bytes = frame.slice();
        int type = linkType;
        int offset = 0;
        Ppi ppi = null;
        if (LinkType.isLinuxCooked(type)) {
            CookedHeader cooked = CookedHeader.parse(type, bytes);
            offset = cooked.length();
            type = cooked.isRadiotap() ? LinkType.RADIOTAP : type;
        } else if (type == LinkType.PPI) {
            ppi = Ppi.parse(bytes);
            offset = ppi.length();
            type = ppi.linkType();
        }
        if (type == LinkType.RADIOTAP) {
            Radiotap radiotap = Radiotap.parse(Bytes.from(bytes, offset));
            return Optional.of(new RadioFrame(bytes, offset + radiotap.length(), originalLength, radiotap, null));
        }
        return type == LinkType.DOT11
                ? Optional.of(new RadioFrame(bytes, offset, originalLength, null, ppi))
                : Optional.empty();
    }

    public Optional<Radiotap> radiotap() {
        return Optional.ofNullable(radiotap);
    }

    public OptionalDouble rateMbit() {
        if (radiotap != null) {
            return radiotap.rateMbit();
        }
        return ppi != null ? ppi.rateMbit() : OptionalDouble.empty();
    }

    public OptionalInt frequencyMhz() {
        if (radiotap != null) {
            return radiotap.frequencyMhz();
        }
        return ppi != null ? ppi.frequencyMhz() : OptionalInt.empty();
    }

    public OptionalInt signalDbm() {
        if (radiotap != null) {
            return radiotap.signalDbm();
        }
        return ppi != null ? ppi.signalDbm() : OptionalInt.empty();
    }

    /** The MAC frame, without padding and FCS. */
    public Dot11Frame frame() throws FormatException {
        return Dot11Frame.parse(bytes.slice(offset, capturedBytesBeforeFcs()), paddingBytes());
    }

    /** Where the MAC header starts. */
    public int offset() {
        return offset;
    }

    public int paddingBytes() {
        return flag(RadiotapFlags.DATA_PAD) && bytes.limit() >= offset + 2
                ? HeaderLayout.padding(Bytes.u16le(bytes, offset), bytesBeforeFcs())
                : 0;
    }

    /** Whether the frame ended with its FCS before any snap length cut it. */
    public boolean hasFcs() {
        return flag(RadiotapFlags.FCS_AT_END) || (ppi != null && ppi.hasFcs());
    }

    /** Whether the radio header says that the frame failed its check. */
    public boolean isFlaggedBad() {
        return flag(RadiotapFlags.BAD_FCS) || (ppi != null && ppi.hasBadFcs());
    }

    /** Whether zeros stand in place of its FCS, as ns-3 writes them. */
    public boolean hasBlankFcs() {
        return hasFcs()
                && bytes.limit() == originalLength
                && originalLength - offset >= Fcs.BYTES
                && Bytes.i32le(bytes, originalLength - Fcs.BYTES) == 0;
    }

    /** The frame's length on the air: header, body and FCS, captured or not. */
    public int mpduBytes() {
        return bytesBeforeFcs() - paddingBytes() + Fcs.BYTES;
    }

    /**
     * Checks the FCS if the capture holds it, and otherwise trusts the radio header. An FCS of zeros counts as missing.
     */
    public Fcs.Status fcs() {
        if (!hasFcs() || bytes.limit() < originalLength || originalLength - offset < Fcs.BYTES || hasBlankFcs()) {
            return isFlaggedBad() ? Fcs.Status.BAD : Fcs.Status.UNKNOWN;
        }
        int end = originalLength - Fcs.BYTES;
        int padding = paddingBytes();
        int split = padding == 0 ? end : offset + HeaderLayout.length(Bytes.u16le(bytes, offset));
        int expected = Fcs.of(bytes.slice(offset, split - offset), bytes.slice(split + padding, end - split - padding));
        return Bytes.i32le(bytes, end) == expected ? Fcs.Status.GOOD : Fcs.Status.BAD;
    }

    private int bytesBeforeFcs() {
        return Math.max(0, originalLength - offset - (hasFcs() ? Fcs.BYTES : 0));
    }

    private int capturedBytesBeforeFcs() {
        return Math.min(bytesBeforeFcs(), bytes.limit() - offset);
    }

    private boolean flag(int flag) {
        return radiotap != null && radiotap.hasFlag(flag);
    }
}
