package dev.fadewire.cli.internal.rootless;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** What the relays share: threads that may block, so that the link's own never does. */
final class Background {
    /** How many connections, flows of UDP or pings a relay carries at once. */
    static final int MOST_FLOWS = 4096;

    private static final Executor THREADS =
            Executors.newCachedThreadPool(new DefaultThreadFactory("fadewire-gateway", true));

    private Background() {}

    static void run(Runnable work) {
        THREADS.execute(work);
    }

    static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            // The descriptor is released either way.
        }
    }
}
