package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;

/** A control frame, such as an ACK, RTS, CTS, PS-Poll or block ACK. */
public final class ControlFrame extends Dot11Frame {
    /** A wrapper's body starts with the carried frame's control field and an HT control field. */
    private static final int WRAPPER_BYTES = 6;

    ControlFrame(ByteBuffer bytes, int paddingBytes) {
        super(bytes, paddingBytes);
    }

    /** A control wrapper has the transmitter of the frame that it carries. */
    @Override
    public Optional<MacAddress> transmitter() {
        ByteBuffer body = body();
        if (HeaderLayout.isWrapper(frameControl())
                && body.limit() >= WRAPPER_BYTES + MacAddress.BYTES
                && HeaderLayout.addresses(Bytes.u16le(body, 0)) == 2) {
            return Optional.of(new MacAddress(Bytes.u48(body, WRAPPER_BYTES)));
        }
        return super.transmitter();
    }

    /** The station that a PS-Poll comes from. */
    public OptionalInt associationId() {
        return is(FrameKind.PS_POLL) ? OptionalInt.of(durationId().orElseThrow() & 0x3fff) : OptionalInt.empty();
    }

    /** The body of a block ACK or of a request for one. */
    public Optional<BlockAck> blockAck() throws FormatException {
        boolean present = is(FrameKind.BLOCK_ACK) || is(FrameKind.BLOCK_ACK_REQUEST);
        return present ? Optional.of(BlockAck.parse(body())) : Optional.empty();
    }
}
