package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.channel.Transmission;
import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * Maps byte offsets between a frame as received and its MPDU, so that bit errors hit the same bytes in both. Some bytes
 * have no counterpart. Reusable.
 */
public final class ByteMap {
    private static final int MOST_SPANS = 2;

    private final int[] frameStarts = new int[MOST_SPANS];
    private final int[] mpduStarts = new int[MOST_SPANS];
    private final int[] lengths = new int[MOST_SPANS];
    private int spans;
    private int firstExposedByte;

    /** Flips the bits that were hit, in the frame as captured. */
    public void flipInFrame(Transmission transmission, ByteBuffer frame) {
        BitSet errorBits = transmission.errorBits();
        boolean hitsCountMpdu = transmission.phyRate() != null;
        for (int bit = errorBits.nextSetBit(0); bit >= 0; bit = errorBits.nextSetBit(bit + 1)) {
            flip(frame, hitsCountMpdu ? translate(bit / 8, mpduStarts, frameStarts) : firstExposedByte + bit / 8, bit);
        }
    }

    /** Flips the bits that were hit, in the MPDU. */
    void flipInMpdu(Transmission transmission, ByteBuffer mpdu) {
        BitSet errorBits = transmission.errorBits();
        boolean hitsCountMpdu = transmission.phyRate() != null;
        for (int bit = errorBits.nextSetBit(0); bit >= 0; bit = errorBits.nextSetBit(bit + 1)) {
            flip(mpdu, hitsCountMpdu ? bit / 8 : translate(firstExposedByte + bit / 8, frameStarts, mpduStarts), bit);
        }
    }

    /** Clears the map. The bytes before {@code firstByteOnAir} are metadata, such as a radiotap header. */
    ByteMap reset(int firstByteOnAir) {
        firstExposedByte = firstByteOnAir;
        spans = 0;
        return this;
    }

    ByteMap add(int frameStart, int mpduStart, int length) {
        frameStarts[spans] = frameStart;
        mpduStarts[spans] = mpduStart;
        lengths[spans++] = length;
        return this;
    }

    private int translate(int index, int[] fromStarts, int[] toStarts) {
        for (int span = 0; span < spans; span++) {
            int offset = index - fromStarts[span];
            if (offset >= 0 && offset < lengths[span]) {
                return toStarts[span] + offset;
            }
        }
        return -1;
    }

    /** A byte may have no counterpart, or lie beyond a snap length. */
    private static void flip(ByteBuffer bytes, int index, int bit) {
        if (index >= 0 && index < bytes.limit()) {
            bytes.put(index, (byte) (bytes.get(index) ^ 1 << (bit % 8)));
        }
    }
}
