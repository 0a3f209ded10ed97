package dev.fadewire.serializers.dot11;

import java.nio.ByteBuffer;

/** A frame of the extension type or of another protocol version. Its body holds all the bytes that are not parsed. */
public final class OtherFrame extends Dot11Frame {
    OtherFrame(ByteBuffer bytes, int paddingBytes) {
        super(bytes, paddingBytes);
    }
}
