package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The end of a header that no parser can take apart. Fields carry no length, so the first unknown one hides all that
 * follows it.
 *
 * @param presence the presence words from the first that names an unknown field, as they were
 * @param offset where the data began in the header
 */
record UnparsedTail(List<Integer> presence, int offset, ByteBuffer data) {
    static final UnparsedTail NONE = new UnparsedTail(List.of(), 0, Bytes.NONE);
}
