package dev.fadewire.bridge.internal.serve;

import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.io.Sockets;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.sim.Session;
import io.netty.channel.ChannelFuture;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Listens on a Unix socket, and gives each connection a thread and a run of its own. A client names files that are then read
 * and written as this user, so nobody else may connect.
 */
public final class RunServer implements Closeable {
    /** The frames of past runs are outside the heap, and are freed only by a full collection. */
    private static final int RUNS_BETWEEN_COLLECTIONS = 50;

    /**
     * What all runs have in common.
     *
     * @param defaults the options that a simulator does not set
     * @param onEnd gets the simulator's name and the report of each run
     */
    public record Setup(
            Path socket,
            LinkSettings defaults,
            Supplier<RunOutputs> outputs,
            BiConsumer<String, Report> onEnd,
            Consumer<String> warnings) {}

    private final Setup setup;
    private final Resources resources;
    private final Map<Loop, Session> sessions = new ConcurrentHashMap<>();
    private final AtomicLong ended = new AtomicLong();
    private final Loop acceptor;

    /** The socket appears under its name only once it accepts connections. */
    public RunServer(Setup setup) throws IOException {
        this.setup = setup;
        try (Resources opening = new Resources()) {
            acceptor = opening.add(new Loop());
            opening.onClose(this::stopRuns);
            opening.add(new Sockets(acceptor, UnixDomainSocketAddress.of(setup.socket)).listenPrivately(this::open));
            resources = opening.transfer();
        }
    }

    /** Fails if the server breaks down. */
    public CompletableFuture<?> outcome() {
        return acceptor.outcome();
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // both callbacks only clean up
    private Sockets.Accepted open(ChannelFuture closed) {
        Loop loop = new Loop();
        Session session = new Session(loop, new ServedRun(loop, setup), setup.warnings);
        sessions.put(loop, session);
        loop.outcome().exceptionally(failure -> {
            String reason = failure instanceof IOException ? Failures.reason(failure) : "internal error: " + failure;
            setup.warnings.accept(reason + ".");
            loop.executor().execute(() -> session.abort(reason));
            return true;
        });
        closed.addListener(done -> acceptor.executor().execute(() -> forget(loop)));
        return new Sockets.Accepted(loop, session);
    }

    private void forget(Loop loop) {
        if (sessions.remove(loop) != null) {
            loop.closeSoon();
            if (ended.incrementAndGet() % RUNS_BETWEEN_COLLECTIONS == 0) {
                System.gc();
            }
        }
    }

    private void stopRuns() {
        for (Loop loop : List.copyOf(sessions.keySet())) {
            Session session = sessions.remove(loop);
            if (session != null) {
                loop.run(() -> session.dismiss("Fadewire was stopped"));
                loop.close();
            }
        }
    }
}
