package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.frame.Packet;
import java.nio.ByteBuffer;

/** Where an endpoint puts the frames that it receives. They are of the endpoint's own link type. */
public interface Inlet {
    /** Takes a copy of the buffer's remaining bytes. */
    void receive(ByteBuffer frame);

    /** A packet with room for any frame, for a device to write into. */
    Packet deviceBuffer();

    /** Takes the virtio-net header and frame that a device has written into {@link #deviceBuffer}. */
    void receiveFromDevice(int length);

    /** Says that no more frames are waiting for now. */
    void endBatch();
}
