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

/** One end of a live link. It is opened off the loop, and started, sent to and closed on it. */
public interface Endpoint extends FrameSink, Closeable {
    /** An endpoint as the user wrote it: checked, but with nothing opened yet. */
    interface Plan {
        Endpoint open(EndpointContext site) throws IOException;
    }

    /** After so many frames, the other endpoints and the timer get their turn. */
    int BATCH = 32;

    /** What {@link #start} returns where there is nothing to wait for. */
    CompletableFuture<?> AT_ONCE = CompletableFuture.completedFuture(true);

    /** Begins to pass what it receives to the inlet. The future completes when the link may call itself ready. */
    CompletableFuture<?> start(Ingress inlet);

    /** Runs its own code with a made-up frame, and lets nobody see that. Called off the loop, before it starts. */
    default void warmUp(Packet sample, Ingress nowhere) {}

    /** Its station, if a simulator plays it. */
    default Optional<SimStation> asStation() {
        return Optional.empty();
    }

    /** Frames that the kernel dropped because the emulator fell behind. */
    default long droppedByKernel() {
        return 0;
    }

    /** Looks for losses that no call has reported, and tells of them. Called about once a second while frames flow. */
    default void checkHealth() {}

    /** Its interface, if it is one that is there now. */
    default Optional<Attachment> attachment() {
        return Optional.empty();
    }

    /** The endpoint as a user would write it, with the port that it really got. */
    @Override
    String describe();
}
