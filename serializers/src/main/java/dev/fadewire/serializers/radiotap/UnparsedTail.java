package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The end of a radiotap header that cannot be parsed. Fields carry no length, so the first unknown one hides all that
 * follow it.
 *
 * @param presence the unchanged presence words, from the first that names an unknown field
 * @param offset where the data began in the header
 */
record UnparsedTail(List<Integer> presence, int offset, ByteBuffer data) {
    static final UnparsedTail NONE = new UnparsedTail(List.of(), 0, Bytes.NONE);
}
