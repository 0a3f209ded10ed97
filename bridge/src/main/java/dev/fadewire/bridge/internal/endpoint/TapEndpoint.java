package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.relay.Inlet;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.serializers.internal.OffloadFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** A TAP. Frames pass between the kernel and the pool's packets without a copy, super-frames included. */
public final class TapEndpoint implements Endpoint {
    /** After so many frames, the other direction and the timer get their turn. */
    private static final int BATCH = 32;

    private final Tap tap;
    private final String description;
    private final Predicate<ByteBuffer> filter;
    private final Site site;
    private boolean isDown;
    private Runnable unwatch = () -> {};

    TapEndpoint(Tap tap, String description, Predicate<ByteBuffer> filter, Site site) {
        this.tap = tap;
        this.description = description;
        this.filter = filter;
        this.site = site;
    }

    static Plan parse(Spec spec) {
        spec.allow("address", "offload");
        InterfaceName name = InterfaceName.parse(spec.subject());
        List<InterfaceAddress> addresses = spec.all("address", Addresses::cidr);
        boolean offload = spec.flag("offload", true);
        return Resuming.of(name, device -> true, site -> {
            try (NetworkNamespace namespace = name.openNamespace()) {
                return plan(name, namespace, offload, addresses).open(site);
            }
        });
    }

    /** A TAP in a namespace that the caller holds. */
    public static Plan plan(
            InterfaceName name, NetworkNamespace namespace, boolean offload, List<InterfaceAddress> addresses) {
        return site ->
                new TapEndpoint(Tap.ethernet(name, namespace, offload, addresses), "tap:" + name, frame -> true, site);
    }

    @Override
    public CompletableFuture<?> start(Inlet inlet) {
        unwatch = site.loop().watch(tap.device().fd(), () -> readBatch(inlet));
        return AT_ONCE;
    }

    @Override
    public int linkType() {
        return tap.linkType();
    }

    @Override
    public boolean takesOffload() {
        return tap.hasOffload();
    }

    @Override
    public boolean send(Packet packet, long dueNanos) {
        int result = tap.device().write(packet.deviceAddress(), packet.deviceLength());
        if (result == -OsException.EIO && !isDown) {
            site.warnings().accept(description + " is down. Frames for it count as undeliverable until it is up.");
        }
        isDown = result == -OsException.EIO;
        return result >= 0;
    }

    @Override
    public long droppedByKernel() {
        return tap.droppedByKernel();
    }

    @Override
    public String describe() {
        return description;
    }

    @Override
    public void close() throws IOException {
        unwatch.run();
        tap.close();
    }

    private void readBatch(Inlet inlet) {
        for (int frames = 0; frames < BATCH; frames++) {
            Packet buffer = inlet.deviceBuffer();
            int length = tap.device().read(buffer.deviceAddress(), buffer.deviceCapacity());
            if (length < 0) {
                stopIfGone(-length);
                break;
            }
            if (filter.test(buffer.frame().clear().limit(length - OffloadFrame.HEADER_BYTES))) {
                inlet.receiveFromDevice(linkType(), length);
            }
        }
        inlet.endBatch();
    }

    /** A deleted TAP is readable for ever. */
    private void stopIfGone(int errno) {
        if (errno == OsException.EBADFD) {
            unwatch.run();
            site.onLoss().accept("was deleted");
        }
    }
}
