package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.Inlet;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.serializers.FormatException;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Passes one endpoint's frames to a relay, stamped with the time at which they are read. */
final class RelayInlet implements Inlet {
    private final Relay relay;
    private final PacketPool pool;
    private final Direction direction;
    private final int linkType;
    private final LongSupplier clock;
    private final Runnable afterBatch;
    private @Nullable Packet deviceBuffer;

    RelayInlet(
            Relay relay, PacketPool pool, Direction direction, int linkType, LongSupplier clock, Runnable afterBatch) {
        this.relay = relay;
        this.pool = pool;
        this.direction = direction;
        this.linkType = linkType;
        this.clock = clock;
        this.afterBatch = afterBatch;
    }

    @Override
    public void receive(ByteBuffer frame) {
        accept(pool.take(frame.remaining()).fill(linkType, frame, frame.remaining(), null));
    }

    @Override
    public Packet deviceBuffer() {
        if (deviceBuffer == null) {
            deviceBuffer = pool.take(PacketPool.LONGEST_LIVE_FRAME);
        }
        return deviceBuffer;
    }

    /** A long frame keeps the buffer. A short one is copied, since it may stay inside for long. */
    @Override
    public void receiveFromDevice(int length) {
        Packet read = deviceBuffer();
        try {
            read.fillFromDevice(linkType, length);
        } catch (FormatException e) {
            countMalformed();
            return;
        }
        if (PacketPool.isOversized(read)) {
            accept(pool.take(read.frame().limit()).fillFrom(read, 0, read.segments()));
        } else {
            deviceBuffer = null;
            accept(read);
        }
    }

    @Override
    public void endBatch() {
        afterBatch.run();
    }

    private void accept(Packet packet) {
        try {
            relay.accept(direction, packet, Framing.of(packet), clock.getAsLong());
        } catch (FormatException e) {
            packet.release();
            countMalformed();
        }
    }

    private void countMalformed() {
        relay.counters(direction).countRefused(Loss.MALFORMED, 1);
    }
}
