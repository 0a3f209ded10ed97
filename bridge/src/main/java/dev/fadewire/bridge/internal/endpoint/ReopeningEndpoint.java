package dev.fadewire.bridge.internal.endpoint;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.plan.Plan;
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

/** An endpoint on an interface, which it lets go when that is lost, and opens again when one of its name is back. */
final class ReopeningEndpoint implements Endpoint {
    private static final long LOOK_MILLIS = 250;

    private final InterfaceName name;
    private final Predicate<NetDevice> isUsable;
    private final Plan plan;
    private final EndpointContext site;
    private Endpoint current;
    private @Nullable Ingress inlet;
    private boolean isOpen = true;
    private long droppedBefore;
    private @Nullable Future<?> looking;

    private ReopeningEndpoint(InterfaceName name, Predicate<NetDevice> isUsable, Plan plan, EndpointContext outer)
            throws IOException {
        this.name = name;
        this.isUsable = isUsable;
        this.plan = plan;
        site = new EndpointContext(
                outer.loop(), outer.mishaps(), outer.simulators(), outer.deviceCalls(), outer.endName(), this::letGo);
        current = plan.open(site);
    }

    static Plan of(InterfaceName name, Predicate<NetDevice> isUsable, Plan plan) {
        return site -> new ReopeningEndpoint(name, isUsable, plan, site);
    }

    @Override
    public CompletableFuture<?> start(Ingress newInlet) {
        inlet = newInlet;
        return current.start(newInlet);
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
    public Beyond beyond() {
        return current.beyond();
    }

    @Override
    public boolean wantsReception() {
        return current.wantsReception();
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
        if (looking != null) {
            looking.cancel(false);
        }
        if (isOpen) {
            isOpen = false;
            current.close();
        }
    }

    private void letGo(String phrase) {
        droppedBefore = droppedByKernel();
        try {
            close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        site.mishaps().warn(describe() + " " + phrase + ". Frames for it count as undeliverable until it is back.");
        looking = site.loop()
                .executor()
                .scheduleWithFixedDelay(
                        () -> site.loop().guard(this::look), LOOK_MILLIS, LOOK_MILLIS, TimeUnit.MILLISECONDS);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // an interface starts at once
    private void look() {
        try (NetworkNamespace namespace = name.openNamespace();
                Netlink netlink = Netlink.open(namespace)) {
            if (netlink.find(name.name()).filter(isUsable).isPresent()) {
                current = plan.open(site);
                isOpen = true;
                requireNonNull(looking).cancel(false);
                current.start(requireNonNull(inlet));
            }
        } catch (IOException | InputException notYet) {
            // Its namespace is gone too, or what has its name now is of no use.
        }
    }
}
