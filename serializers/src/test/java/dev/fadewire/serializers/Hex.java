package dev.fadewire.serializers;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Literal bytes for tests. Spaces are for the reader. */
public final class Hex {
    private Hex() {}

    public static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(array(hex));
    }

    public static byte[] array(String hex) {
        return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
    }
}
