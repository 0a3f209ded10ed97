package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes a capture to a virtual monitor interface, as if a radio had received it. Packet comments are lost. */
final class MonitorDestination implements Destination {
    private final Tap tap;
    private final PacketPool pool = new PacketPool(Long.MAX_VALUE);
    private boolean isClosed;

    MonitorDestination(InterfaceName name) throws IOException {
        try (NetworkNamespace namespace = name.openNamespace()) {
            tap = Tap.radiotap(name, namespace);
        }
    }

    /** If the interface refuses a frame, as it does while down, the rest of the batch is dropped too. */
    @Override
    public synchronized void write(ByteBuffer blocks) {
        boolean isTaking = !isClosed;
        while (isTaking && blocks.hasRemaining()) {
            ByteBuffer frame = PcapngBlocks.packetData(blocks, blocks.position());
            Packet packet = pool.take(frame.limit()).fill(LinkType.RADIOTAP, frame, frame.limit(), null);
            isTaking = tap.device().write(packet.deviceAddress(), packet.deviceLength()) >= 0;
            packet.release();
            if (isTaking) {
                blocks.position(blocks.position() + PcapngBlocks.blockLength(blocks, blocks.position()));
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        isClosed = true;
        tap.close();
    }
}
