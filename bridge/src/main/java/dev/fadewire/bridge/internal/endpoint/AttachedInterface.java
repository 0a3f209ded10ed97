package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.Counters;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An interface that links impair in place. Each link has the host as its end A and the wire as its end B, so forward is what the
 * interface sends. A frame takes the first link whose filter it matches; the last link spares those that match none.
 */
public final class AttachedInterface {
    private final InterfaceName name;

    /** Each link's ingress for outgoing frames, and each one's for incoming frames. */
    private final List<List<Ingress>> ingresses = List.of(new ArrayList<>(), new ArrayList<>());

    private final long[] droppedBefore = new long[2];
    private int links;
    private @Nullable Reopener<DivertedInterface> reopener;

    public AttachedInterface(InterfaceName name) {
        this.name = name;
    }

    /** Returns the ends A and B of one more link. They must be opened and started in the order of these calls. */
    public List<Endpoint.Opener> addLink() {
        int link = links++;
        return Direction.BOTH.stream()
                .<Endpoint.Opener>map(direction -> context -> open(context, link, direction.port()))
                .toList();
    }

    private Endpoint open(EndpointContext context, int link, int port) throws IOException {
        if (reopener == null) {
            reopener = new Reopener<>(name, context, new Following());
        }
        return new End(reopener, link, port);
    }

    private static DivertedTap tapOf(DivertedInterface diverted, int port) {
        return port == 0 ? diverted.hostTap : diverted.wireTap;
    }

    private final class Following implements Reopener.Owner<DivertedInterface> {
        @Override
        public DivertedInterface open(EndpointContext context) throws IOException {
            return DivertedInterface.open(name, context);
        }

        @Override
        public void start(DivertedInterface diverted) throws IOException {
            diverted.start(Ingress.sharedOut(ingresses.get(0)), Ingress.sharedOut(ingresses.get(1)));
        }

        @Override
        public boolean needsWatching() {
            return true;
        }

        @Override
        public Optional<String> findFault(DivertedInterface diverted) {
            return diverted.findFault();
        }

        @Override
        public String onLoss(DivertedInterface diverted, String phrase) {
            Arrays.setAll(
                    droppedBefore,
                    port -> droppedBefore[port] + tapOf(diverted, port).droppedByKernel());
            return name + " " + phrase
                    + ". Fadewire attaches again when it is back, and frames pass unimpaired until it says so.";
        }

        @Override
        public Optional<String> onReturn() {
            return Optional.of(name + " is back, and is impaired again.");
        }
    }

    private final class End implements Endpoint {
        private final Reopener<DivertedInterface> shared;
        private final int link;
        private final int port;

        End(Reopener<DivertedInterface> shared, int link, int port) {
            this.shared = shared;
            this.link = link;
            this.port = port;
        }

        @Override
        public CompletableFuture<?> start(Ingress ingress) {
            ingresses.get(port).add(ingress);
            if (ingresses.stream().allMatch(side -> side.size() == links)) {
                shared.start();
            }
            return AT_ONCE;
        }

        @Override
        public int linkType() {
            return tapOf(shared.current(), port).linkType();
        }

        @Override
        public boolean takesOffload() {
            return tapOf(shared.current(), port).takesOffload();
        }

        @Override
        public boolean send(Packet packet, long dueNanos, Counters origin) {
            return shared.isOpen() && tapOf(shared.current(), port).send(packet, dueNanos, origin);
        }

        /** The kernel drops a frame before any filter has seen it, so the first link counts them all. */
        @Override
        public long droppedByKernel() {
            return link > 0
                    ? 0
                    : droppedBefore[port]
                            + (shared.isOpen() ? tapOf(shared.current(), port).droppedByKernel() : 0);
        }

        @Override
        public String describe() {
            return (port == 0 ? "host:" : "wire:") + name;
        }

        @Override
        public void close() throws IOException {
            shared.close();
        }
    }
}
