package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.OptionalInt;

/**
 * The body of a block ACK, or of a request for one, which has no bitmap.
 *
 * <pre>
 * | control (2) | starting sequence control (2) | bitmap ...
 * </pre>
 *
 * That is the basic and the compressed variant. The others keep what follows the control field in {@code information}.
 */
public record BlockAck(int control, ByteBuffer information) implements Writable {
    private static final int BASIC = 0;
    private static final int COMPRESSED = 2;
    private static final int FRAGMENTS_IN_BASIC_BITMAP = 16;

    public BlockAck {
        Bytes.fit(control, 16, "a block ACK's control field");
        information = information.slice();
    }

    /** A compressed block ACK, in which bit {@code i} stands for {@code startingSequence + i}. */
    public static BlockAck compressed(int tid, int startingSequence, long bitmap) {
        ByteBuffer information = ByteBuffer.allocate(2 + Long.BYTES);
        Bytes.setLe(information, 0, 2, Bytes.fit(startingSequence, 12, "a sequence number") << 4);
        Bytes.setLe(information, 2, Long.BYTES, bitmap);
        return new BlockAck(Bytes.fit(tid, 4, "a TID") << 12 | COMPRESSED << 1, information);
    }

    public static BlockAck parse(ByteBuffer body) throws FormatException {
        ByteBuffer bytes = body.slice();
        Bytes.require(bytes, 4, "the body of a block ACK");
        return new BlockAck(Bytes.u16le(bytes, 0), Bytes.from(bytes, 2));
    }

    @Override
    public ByteBuffer information() {
        return information.duplicate();
    }

    public int tid() {
        return control >> 12;
    }

    /** Empty for the variants that serve several TIDs or stations. */
    public OptionalInt startingSequence() {
        boolean single = (variant() == BASIC || variant() == COMPRESSED) && information.limit() >= 2;
        return single ? OptionalInt.of(Bytes.u16le(information, 0) >> 4) : OptionalInt.empty();
    }

    /** Whether the bitmap acknowledges this sequence number; in the basic variant, its first fragment. */
    public boolean acknowledges(int sequence) {
        OptionalInt start = startingSequence();
        if (start.isEmpty()) {
            return false;
        }
        int bit = ((sequence - start.getAsInt()) & 0xfff) * (variant() == BASIC ? FRAGMENTS_IN_BASIC_BITMAP : 1);
        int at = 2 + bit / 8;
        return at < information.limit() && (information.get(at) >> bit % 8 & 1) != 0;
    }

    @Override
    public int length() {
        return 2 + information.limit();
    }

    @Override
    public void writeTo(ByteBuffer out) {
        Bytes.putLe(out, 2, control);
        Bytes.put(out, information);
    }

    private int variant() {
        return control >> 1 & 0x0f;
    }
}
