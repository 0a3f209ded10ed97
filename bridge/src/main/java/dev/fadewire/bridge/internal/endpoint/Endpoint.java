package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.sim.SimStation;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Connects one port of a live run to a device or a socket. It is opened outside the event loop; starting, sending and
 * closing happen on the loop.
 */
public interface Endpoint extends FrameSink, Closeable {
    /** A parsed and validated endpoint argument, which opens the endpoint later. */
    interface Opener {
        Endpoint open(EndpointContext context) throws IOException;
    }

    /** The most frames to read at once, so that other endpoints and the timer are not starved. */
    int BATCH = 32;

    /** What {@link #start} returns where there is nothing to wait for. */
    CompletableFuture<?> AT_ONCE = CompletableFuture.completedFuture(true);

    /** Starts passing received frames to the ingress. The future completes once the endpoint is ready. */
    CompletableFuture<?> start(Ingress ingress);

    /**
     * Exercises its I/O path with a sample frame, without any visible traffic. Called outside the loop, before
     * {@link #start}.
     */
    default void warmUp(Packet sample, Ingress nowhere) {}

    /** Returns its station, if this is a {@code sim:} endpoint. */
    default Optional<SimStation> asStation() {
        return Optional.empty();
    }

    /** Frames that the kernel dropped because the emulator fell behind. */
    default long droppedByKernel() {
        return 0;
    }

    /** Warns of losses that no system call has reported. Called about once a second while frames flow. */
    default void checkHealth() {}

    /** Raises or drops its interface's carrier. Returns false if it cannot, and then the user is warned. */
    default boolean setCarrier(boolean isOn) {
        return false;
    }

    /** Returns its network interface, if it has one that currently exists. */
    default Optional<Attachment> attachment() {
        return Optional.empty();
    }

    /** The endpoint as a user would write it, with the port that it really got. */
    @Override
    String describe();
}
