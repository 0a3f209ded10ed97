package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.nativestubs.internal.IcmpSocket;
import dev.fadewire.nativestubs.internal.OsException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** Repeats the shell's pings from the host. When the destination answers one, the gateway gets it, and answers too. */
final class PingRelay {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final int SEQUENCE_NUMBER = 6;

    private record Request(HeldFrame frame, long sentNanos) {}

    /** The socket of one run of ping, and its unanswered requests by sequence number, oldest first. */
    private record Series(IcmpSocket socket, Map<Short, Request> requests) {}

    private final BiConsumer<String, String> warnOnce;
    private final Map<Flow, Series> running = new HashMap<>();

    PingRelay(BiConsumer<String, String> warnOnce) {
        this.warnOnce = warnOnce;
    }

    synchronized void ask(Flow flow, byte[] icmp, HeldFrame frame) {
        Optional<Series> series = Optional.ofNullable(running.get(flow)).or(() -> open(flow));
        if (series.isEmpty() || !series.get().socket().send(icmp)) {
            frame.discard();
            return;
        }
        short number = ByteBuffer.wrap(icmp).getShort(SEQUENCE_NUMBER);
        Request earlier = series.get().requests().remove(number);
        series.get().requests().put(number, new Request(frame, System.nanoTime()));
        if (earlier != null) {
            earlier.frame().discard();
        }
    }

    private Optional<Series> open(Flow flow) {
        if (running.size() >= Background.MOST_FLOWS) {
            warnOnce.accept(
                    "pings",
                    "without root, a shell pings at most " + Background.MOST_FLOWS
                            + " hosts at once. Run this with sudo.");
            return Optional.empty();
        }
        try {
            Series series =
                    new Series(IcmpSocket.openForEchoes(flow.destination().getAddress()), new LinkedHashMap<>());
            running.put(flow, series);
            Background.run(() -> {
                while (goesOn(flow, series, series.socket().receive(1000))) {}
            });
            return Optional.of(series);
        } catch (IOException e) {
            boolean isDenied = e instanceof OsException failure && failure.isDenied();
            warnOnce.accept(
                    "ping",
                    "a ping gets no further than the host: " + Failures.reason(e) + ". "
                            + (isDenied
                                    ? "TCP and UDP do. To allow pings too: " + Obstacle.PING_FIX
                                    : "Check the host's routes."));
            return Optional.empty();
        }
    }

    /** Handles an answer or the lack of one, and closes a series that waits for nothing more. */
    private synchronized boolean goesOn(Flow flow, Series series, Optional<ByteBuffer> answer) {
        answer.map(icmp -> series.requests().remove(icmp.getShort(SEQUENCE_NUMBER)))
                .ifPresent(request -> request.frame().deliver());
        for (Iterator<Request> oldest = series.requests().values().iterator(); oldest.hasNext(); ) {
            Request request = oldest.next();
            if (System.nanoTime() - request.sentNanos() < PATIENCE_NANOS
                    && series.requests().size() <= Background.MOST_FLOWS) {
                break;
            }
            request.frame().discard();
            oldest.remove();
        }
        if (answer.isEmpty() && series.requests().isEmpty()) {
            running.remove(flow);
            series.socket().close();
            return false;
        }
        return true;
    }
}
