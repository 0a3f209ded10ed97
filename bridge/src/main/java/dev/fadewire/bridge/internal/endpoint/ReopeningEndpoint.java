package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.IpHost;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.NetDevice;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Wraps an endpoint on an interface. It closes it when the interface is lost, and reopens it when one of that name
 * appears.
 */
final class ReopeningEndpoint implements Endpoint {
    private final Reopener<Endpoint> reopener;
    private @Nullable Ingress ingress;

    private boolean hasCarrier = true;
    private long droppedBefore;

    private ReopeningEndpoint(InterfaceName name, Predicate<NetDevice> isUsable, Opener opener, EndpointContext outer)
            throws IOException {
        reopener = new Reopener<>(name, outer, new Reopener.Owner<>() {
            @Override
            public Endpoint open(EndpointContext context) throws IOException {
                return opener.open(context);
            }

            @Override
            @SuppressWarnings("FutureReturnValueIgnored") // an interface starts at once
            public void start(Endpoint opened) {
                if (!hasCarrier && !opened.setCarrier(false)) {
                    outer.warningLog()
                            .warn(opened.describe() + " is back during an outage, and cannot drop its carrier.");
                }
                opened.start(requireNonNull(ingress));
            }

            @Override
            public boolean isUsable(NetDevice device) {
                return isUsable.test(device);
            }

            @Override
            public String onLoss(Endpoint opened, String phrase) {
                droppedBefore += opened.droppedByKernel();
                return opened.describe() + " " + phrase + ". Frames for it count as undeliverable until it is back.";
            }
        });
    }

    static Opener of(InterfaceName name, Predicate<NetDevice> isUsable, Opener opener) {
        return context -> new ReopeningEndpoint(name, isUsable, opener, context);
    }

    @Override
    public CompletableFuture<?> start(Ingress newIngress) {
        ingress = newIngress;
        reopener.start();
        return AT_ONCE;
    }

    @Override
    public int linkType() {
        return reopener.current().linkType();
    }

    @Override
    public boolean takesOffload() {
        return reopener.current().takesOffload();
    }

    @Override
    public ReceiverKind receiverKind() {
        return reopener.current().receiverKind();
    }

    @Override
    public boolean wantsReception() {
        return reopener.current().wantsReception();
    }

    @Override
    public IpHost ipHost() {
        return reopener.isOpen() ? reopener.current().ipHost() : IpHost.UNKNOWN;
    }

    @Override
    public boolean setCarrier(boolean isOn) {
        hasCarrier = isOn;
        return !reopener.isOpen() || reopener.current().setCarrier(isOn);
    }

    @Override
    public void checkHealth() {
        if (reopener.isOpen()) {
            reopener.current().checkHealth();
        }
    }

    @Override
    public Optional<Attachment> attachment() {
        return reopener.isOpen() ? reopener.current().attachment() : Optional.empty();
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        return reopener.isOpen() && reopener.current().send(packet, dueNanos, origin);
    }

    @Override
    public long droppedByKernel() {
        return droppedBefore + (reopener.isOpen() ? reopener.current().droppedByKernel() : 0);
    }

    @Override
    public String describe() {
        return reopener.current().describe();
    }

    @Override
    public void close() throws IOException {
        reopener.close();
    }
}
