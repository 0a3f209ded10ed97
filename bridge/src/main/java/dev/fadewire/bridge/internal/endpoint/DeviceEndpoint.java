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
    private final EndpointContext site;

    private Runnable unwatch = () -> {};

    DeviceEndpoint(int fd, String description, EndpointContext site) {
        this.fd = fd;
        this.description = description;
        this.site = site;
    }

    /** Passes a frame or a few on, and says whether to go on. */
    abstract boolean readSome(Ingress inlet);

    abstract void closeDevice() throws IOException;

    /** Tells the user why the kernel has refused a packet. */
    void explainRefusal(int errno, Packet packet) {
        tellUndeliverable(
                "error " + errno,
                () -> "the kernel refused it (" + OsException.describe(errno)
                        + "). See what 'dmesg' says of the interface.");
    }

    @Override
    public final CompletableFuture<?> start(Ingress inlet) {
        unwatch = site.loop().watch(fd, () -> readBatch(inlet));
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
        return site.deviceCalls();
    }

    /** A failure shows at the end of the driver's turn, and comes to {@link #explainRefusal}. */
    final void write(Packet packet, Counters origin) {
        calls().write(this, fd, packet, origin);
    }

    final void tell(String cause, Supplier<String> sentences) {
        site.mishaps().tell(cause, this, sentences);
    }

    final void tellUndeliverable(String cause, Supplier<String> sentences) {
        site.tellUndeliverable(cause, this, sentences);
    }

    /** A device that is gone may be readable for ever. */
    final void lose(String phrase) {
        unwatch.run();
        site.onLoss().accept(phrase);
    }

    private void readBatch(Ingress inlet) {
        int frames = 1;
        while (readSome(inlet) && frames < BATCH) {
            frames++;
        }
        inlet.endBatch();
    }
}
