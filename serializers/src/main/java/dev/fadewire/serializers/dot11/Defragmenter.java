package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Joins fragments that arrive in order, as a station does. It holds up to 64 unfinished frames and forgets the oldest
 * beyond that. Not thread-safe.
 */
public final class Defragmenter {
    private static final int MOST_UNFINISHED = 64;

    private record Key(Optional<MacAddress> transmitter, OptionalInt tid, OptionalInt sequence) {}

    private final Map<Key, List<byte[]>> unfinished = new LinkedHashMap<>();

    /**
     * Takes a frame, and copies it if it must be kept.
     *
     * @return the frame itself if it is no fragment, the whole frame if this fragment completes one, or else nothing
     */
    public Optional<DataFrame> add(DataFrame frame) throws FormatException {
        if (!frame.isFragment()) {
            return Optional.of(frame);
        }
        Key key = new Key(frame.transmitter(), frame.tid(), frame.sequence());
        int number = frame.fragment().orElseThrow();
        if (number == 0 && !frame.has(FrameFlag.PROTECTED)) {
            begin(key);
        }
        List<byte[]> bodies = unfinished.get(key);
        if (bodies == null || number != bodies.size()) {
            return Optional.empty();
        }
        bodies.add(Bytes.toArray(frame.body()));
        if (frame.has(FrameFlag.MORE_FRAGMENTS)) {
            return Optional.empty();
        }
        unfinished.remove(key);
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        bodies.forEach(joined::writeBytes);
        Dot11Builder whole = frame.toBuilder().fragment(0).body(ByteBuffer.wrap(joined.toByteArray()));
        return Optional.of((DataFrame) Dot11Frame.parse(ByteBuffer.wrap(whole.toBytes())));
    }

    /** How many fragments wait for the rest of their frames. */
    public int heldFragments() {
        return unfinished.values().stream().mapToInt(List::size).sum();
    }

    private void begin(Key key) {
        unfinished.put(key, new ArrayList<>());
        if (unfinished.size() > MOST_UNFINISHED) {
            unfinished.remove(unfinished.keySet().iterator().next());
        }
    }
}
