package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.RadioFraming;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A table of recent frames for {@link LoopGuard}, keyed by a hash of their bytes and their ingress. The hash leaves out
 * what changes on the way round a loop: an IP packet's hop limit, and an 802.11 frame's headers and FCS. On a
 * collision, the new frame replaces the old. Not thread-safe.
 */
public final class RecentFrames {
    private static final int SLOTS = 1 << 13;
    private static final int MOST_HASHED_BYTES = 2048;
    private static final long MEMORY_NANOS = 30_000_000_000L;

    /** What is known of one frame, and of its copies. */
    static final class Entry {
        private long hash;
        long firstNanos;
        long latestNanos;

        /** How often it has come again, and at which count that is next worth a probe. */
        int repeats;

        long nextProbeAt;
        boolean wasEndless;

        /** Who sent the first copy. */
        int sender;

        /** The latest copy's hop limit, and how many copies in a row have had a lower one than the copy before. */
        private int hopLimit;

        int hopLimitDecreases;

        /** How many copies a loop will yet bring back, and until when. */
        int echoesDue;

        long echoesUntilNanos;
    }

    private final @Nullable Entry[] entries = new Entry[SLOTS];
    private final CRC32C crc = new CRC32C();

    /** Records a frame and returns its entry. The view must point at the frame's network-layer packet. */
    Entry note(long ingress, Packet packet, Framing framing, NetworkView view, int sender, long nowNanos) {
        ByteBuffer frame = packet.frame();
        int hopLimit = view.isIpv4()
                ? Bytes.u8(frame, view.offset() + 8)
                : view.isIpv6() ? Bytes.u8(frame, view.offset() + 7) : 0;
        long hash = Bytes.mix(Bytes.mix(ingress, framing.address(frame, true)), framing.address(frame, false));
        hash = Bytes.mix(hash, hashOfPacket(frame, framing, view));
        int slot = (int) hash & (SLOTS - 1);
        Entry entry = entries[slot];
        if (entry == null) {
            entry = new Entry();
            entries[slot] = entry;
        }
        if (entry.hash == hash && nowNanos - entry.latestNanos < MEMORY_NANOS) {
            entry.repeats++;
            entry.hopLimitDecreases = hopLimit < entry.hopLimit ? entry.hopLimitDecreases + 1 : 0;
        } else {
            entry.hash = hash;
            entry.firstNanos = nowNanos;
            entry.repeats = 0;
            entry.nextProbeAt = 0;
            entry.wasEndless = false;
            entry.sender = sender;
            entry.hopLimitDecreases = 0;
            entry.echoesDue = 0;
        }
        entry.latestNanos = nowNanos;
        entry.hopLimit = hopLimit;
        return entry;
    }

    private long hashOfPacket(ByteBuffer frame, Framing framing, NetworkView view) {
        int limit = frame.limit();
        int end = Math.max(
                0, limit - (framing instanceof RadioFraming own && own.radio().hasFcs() ? Fcs.BYTES : 0));
        int start = Math.min(end, view.offset() + (view.isIpv4() ? 12 : view.isIpv6() ? 8 : 0));
        long identification = view.isIpv4() ? frame.getInt(view.offset() + 4) : view.etherType();
        crc.reset();
        crc.update(frame.limit(Math.min(end, start + MOST_HASHED_BYTES)).position(start));
        frame.limit(limit).position(0);
        return Bytes.mix(
                crc.getValue() << 32 | (end - start),
                identification << 16 | (view.behindTags(0).vlanId() & 0xffff));
    }
}
