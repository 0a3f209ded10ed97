package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.IpHost;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Wraps an endpoint on an interface. It closes it when the interface is lost, and reopens it when one of that name
 * appears.
 */
final class ReopeningEndpoint implements Endpoint {
    private static final long RETRY_MILLIS = 250;

    private final InterfaceName name;
    private final Predicate<NetDevice> isUsable;
    private final Opener opener;
    private final EndpointContext context;
    private Endpoint current;
    private @Nullable Ingress ingress;
    private boolean isOpen = true;
    private boolean hasCarrier = true;
    private long droppedBefore;
    private @Nullable Future<?> retries;

    private ReopeningEndpoint(InterfaceName name, Predicate<NetDevice> isUsable, Opener opener, EndpointContext outer)
            throws IOException {
        this.name = name;
        this.isUsable = isUsable;
        this.opener = opener;
        context = new EndpointContext(
                outer.loop(),
                outer.warningLog(),
                outer.simulators(),
                outer.deviceCalls(),
                outer.endName(),
                this::onInterfaceLost);
        current = opener.open(context);
    }

    static Opener of(InterfaceName name, Predicate<NetDevice> isUsable, Opener opener) {
        return context -> new ReopeningEndpoint(name, isUsable, opener, context);
    }

    @Override
    public CompletableFuture<?> start(Ingress newIngress) {
        ingress = newIngress;
        return current.start(newIngress);
    }

    @Override
    public int linkType() {
        return current.linkType();
    }

    @Override
    public boolean takesOffload() {
        return current.takesOffload();
    }

    @Override
    public ReceiverKind receiverKind() {
        return current.receiverKind();
    }

    @Override
    public boolean wantsReception() {
        return current.wantsReception();
    }

    @Override
    public IpHost ipHost() {
        return isOpen ? current.ipHost() : IpHost.UNKNOWN;
    }

    @Override
    public boolean setCarrier(boolean isOn) {
        hasCarrier = isOn;
        return !isOpen || current.setCarrier(isOn);
    }

    @Override
    public void checkHealth() {
        if (isOpen) {
            current.checkHealth();
        }
    }

    @Override
    public Optional<Attachment> attachment() {
        return isOpen ? current.attachment() : Optional.empty();
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        return isOpen && current.send(packet, dueNanos, origin);
    }

    @Override
    public long droppedByKernel() {
        return droppedBefore + (isOpen ? current.droppedByKernel() : 0);
    }

    @Override
    public String describe() {
        return current.describe();
    }

    @Override
    public void close() throws IOException {
        if (retries != null) {
            retries.cancel(false);
        }
        if (isOpen) {
            isOpen = false;
            current.close();
        }
    }

    private void onInterfaceLost(String phrase) {
        droppedBefore = droppedByKernel();
        try {
            close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        context.warningLog()
                .warn(describe() + " " + phrase + ". Frames for it count as undeliverable until it is back.");
        retries = context.loop()
                .executor()
                .scheduleWithFixedDelay(
                        () -> context.loop().guard(this::tryReopen), RETRY_MILLIS, RETRY_MILLIS, TimeUnit.MILLISECONDS);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // an interface starts at once
    private void tryReopen() {
        try (NetworkNamespace namespace = name.openNamespace();
                Netlink netlink = Netlink.open(namespace)) {
            if (netlink.find(name.name()).filter(isUsable).isPresent()) {
                current = opener.open(context);
                isOpen = true;
                requireNonNull(retries).cancel(false);
                if (!hasCarrier && !current.setCarrier(false)) {
                    context.warningLog().warn(describe() + " is back during an outage, and cannot drop its carrier.");
                }
                current.start(requireNonNull(ingress));
            }
        } catch (IOException | InputException notYet) {
            // The namespace is missing, or the interface of that name is unsuitable. The next retry checks again.
        }
    }
}
