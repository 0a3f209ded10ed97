package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A relay whose far end and air view are lists. */
final class Rig implements FrameSink, CaptureSink {
    record Seen(long timeNanos, String hex, List<String> comments) {
        ByteBuffer bytes() {
            return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
        }
    }

    final PacketPool pool;
    final Relay relay;
    final List<Seen> delivered = new ArrayList<>();
    final List<Seen> air = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    final List<Integer> runs = new ArrayList<>();
    private final int linkType;
    private final boolean offload;

    Rig(Settings settings, int linkType, boolean offload, long budgetBytes) {
        this.linkType = linkType;
        this.offload = offload;
        pool = new PacketPool(budgetBytes);
        relay = new Relay(
                Plan.link("test", settings, settings, List.of()),
                pool,
                List.of(this, this),
                this,
                new WarningLog(warnings::add));
    }

    Rig(Settings settings, int linkType) {
        this(settings, linkType, false, Long.MAX_VALUE);
    }

    Rig offer(int type, ByteBuffer frame, long timeNanos) throws FormatException {
        return offer(pool.take(frame.remaining()).fill(type, frame, frame.remaining(), null), timeNanos);
    }

    Rig offer(Packet packet, long timeNanos) throws FormatException {
        relay.accept(0, packet, Framing.of(packet), timeNanos);
        return this;
    }

    Rig finish() {
        relay.advance(TimedQueue.NEVER);
        return this;
    }

    Counters counters() {
        return relay.engine().counters(0);
    }

    static String hex(ByteBuffer bytes) {
        return HexFormat.of().formatHex(Bytes.toArray(bytes));
    }

    @Override
    public int linkType() {
        return linkType;
    }

    @Override
    public boolean takesOffload() {
        return offload;
    }

    /** Does what a kernel would do with a super-frame. */
    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        runs.add(packet.segments());
        for (int i = 0; i < packet.segments(); i++) {
            Packet wire = pool.take(packet.frame().limit()).fillFrom(packet, i, 1);
            delivered.add(new Seen(dueNanos, hex((offload ? wire.finishChecksum() : wire).frame()), List.of()));
            wire.release();
        }
        return true;
    }

    @Override
    public boolean isListening(int sender, int heardBy) {
        return true;
    }

    @Override
    public void write(
            int sender, int heardBy, long timeNanos, ByteBuffer frame, int originalLength, List<String> comments) {
        air.add(new Seen(timeNanos, hex(frame), comments));
    }
}
