package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.relay.Inlet;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** An endpoint that the loop calls when its descriptor has frames. */
abstract class DeviceEndpoint implements Endpoint {
    private final int fd;
    private final String description;
    private final Site site;

    private Runnable unwatch = () -> {};

    DeviceEndpoint(int fd, String description, Site site) {
        this.fd = fd;
        this.description = description;
        this.site = site;
    }

    /** Passes a frame or a few on, and says whether to go on. */
    abstract boolean readSome(Inlet inlet);

    abstract void closeDevice() throws IOException;

    @Override
    public final CompletableFuture<?> start(Inlet inlet) {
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
        closeDevice();
    }

    final void warn(String sentence) {
        site.warnings().accept(sentence);
    }

    /** A device that is gone may be readable for ever. */
    final void lose(String phrase) {
        unwatch.run();
        site.onLoss().accept(phrase);
    }

    private void readBatch(Inlet inlet) {
        int frames = 1;
        while (readSome(inlet) && frames < BATCH) {
            frames++;
        }
        inlet.endBatch();
    }
}
