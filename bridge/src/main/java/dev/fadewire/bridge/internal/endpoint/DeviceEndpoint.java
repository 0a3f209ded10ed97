package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.OsException;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** An endpoint that the loop calls when its descriptor has frames. */
abstract class DeviceEndpoint implements Endpoint {
    private final int fd;
    private final String description;
    private final EndpointContext context;

    private Runnable unwatch = () -> {};

    DeviceEndpoint(int fd, String description, EndpointContext context) {
        this.fd = fd;
        this.description = description;
        this.context = context;
    }

    /** Reads one or more frames into the link, and returns whether more may be waiting. */
    abstract boolean readSome(Ingress ingress);

    abstract void closeDevice() throws IOException;

    /** Tells the user why the kernel has refused a packet. */
    void explainRefusal(int errno, Packet packet) {
        warnUndeliverable(
                "error " + errno,
                () -> "the kernel refused it (" + OsException.describe(errno)
                        + "). See what 'dmesg' says of the interface.");
    }

    @Override
    public final CompletableFuture<?> start(Ingress ingress) {
        unwatch = context.loop().watch(fd, () -> readBatch(ingress));
        return AT_ONCE;
    }

    @Override
    public final String describe() {
        return description;
    }

    @Override
    public final void close() throws IOException {
        unwatch.run();
        calls().flush();
        closeDevice();
    }

    final DeviceCalls calls() {
        return context.deviceCalls();
    }

    /** Queues a write. A failure is reported to {@link #explainRefusal} when the batch is flushed. */
    final void write(Packet packet, Counters origin) {
        calls().write(this, fd, packet, origin);
    }

    final void warnOnce(String cause, Supplier<String> sentences) {
        context.warningLog().warnOnce(cause, this, sentences);
    }

    final void warnUndeliverable(String cause, Supplier<String> sentences) {
        context.warnUndeliverable(cause, this, sentences);
    }

    /** Stops polling, since the descriptor of a deleted device may stay readable for ever, and reports the loss. */
    final void onInterfaceLost(String phrase) {
        unwatch.run();
        context.onLoss().accept(phrase);
    }

    private void readBatch(Ingress ingress) {
        int frames = 1;
        while (readSome(ingress) && frames < BATCH) {
            frames++;
        }
        ingress.endBatch();
    }
}
