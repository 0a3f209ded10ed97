package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.SyscallBatch;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.ip.OffloadFrame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A TAP. Frames pass between the kernel and the pool's packets without a copy, super-frames included. */
public final class TapEndpoint extends DeviceEndpoint {

    private final Tap tap;

    private final Predicate<ByteBuffer> filter;

    /** How many frames to ask for at once. It doubles for as long as short ones are waiting. */
    private int appetite = 1;

    TapEndpoint(Tap tap, String description, Predicate<ByteBuffer> filter, EndpointContext site) {
        super(tap.device().fd(), description, site);
        this.tap = tap;

        this.filter = filter;
    }

    static Plan parse(Spec spec) {
        spec.allow("address", "offload");
        InterfaceName name = InterfaceName.parse(spec.subject());
        List<InterfaceAddress> addresses = spec.all("address", Addresses::cidr);
        boolean offload = spec.flag("offload", true);
        return ReopeningEndpoint.of(name, device -> true, site -> {
            try (NetworkNamespace namespace = name.openNamespace()) {
                return plan(name, namespace, offload, addresses, Tap.Preparation.NONE)
                        .open(site);
            }
        });
    }

    /** A TAP in a namespace that the caller holds. */
    public static Plan plan(
            InterfaceName name,
            NetworkNamespace namespace,
            boolean offload,
            List<InterfaceAddress> addresses,
            Tap.Preparation preparation) {
        return site -> new TapEndpoint(
                Tap.ethernet(name, namespace, offload, addresses, preparation), "tap:" + name, frame -> true, site);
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
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        write(packet, origin);
        return true;
    }

    @Override
    public Beyond beyond() {
        return linkType() == LinkType.ETHERNET ? Beyond.HOSTS : Beyond.PROGRAM;
    }

    @Override
    public Optional<Attachment> attachment() {
        try {
            String name = tap.device().name();
            return Optional.of(new Attachment(describe(), tap.device().namespace(), name, true));
        } catch (IOException deleted) {
            return Optional.empty();
        }
    }

    @Override
    void explainRefusal(int errno, Packet packet) {
        if (errno == OsException.EIO) {
            tellUndeliverable("down", () -> "the interface is down. Bring it up with 'ip link set'.");
        } else if (errno != OsException.EBADFD) { // which the next read will find too
            super.explainRefusal(errno, packet);
        }
    }

    @Override
    public long droppedByKernel() {
        return tap.droppedByKernel();
    }

    @Override
    void closeDevice() throws IOException {
        tap.close();
    }

    @Override
    boolean readSome(Ingress inlet) {
        SyscallBatch reads = calls().reads();
        int asked = appetite;
        for (int call = 0; call < asked; call++) {
            reads.add(
                    tap.device().fd(),
                    inlet.deviceBuffer(call).deviceAddress(),
                    inlet.deviceBuffer(call).deviceCapacity());
        }
        reads.run();
        int frames = 0;
        int longest = 0;
        for (int call = 0; call < asked; call++) {
            int length = reads.result(call);
            frames += length >= 0 ? 1 : 0;
            longest = Math.max(longest, length);
            if (length >= 0
                    && filter.test(
                            inlet.deviceBuffer(call).frame().clear().limit(length - OffloadFrame.HEADER_BYTES))) {
                inlet.receiveFromDevice(linkType(), inlet.deviceBuffer(call), length);
            }
        }
        calls().flush();
        if (reads.result(0) == -OsException.EBADFD) {
            lose("was deleted");
        }
        appetite =
                longest > DeviceCalls.LONGEST_BATCHED ? 1 : frames == asked ? Math.min(BATCH, 2 * asked) : frames + 1;
        return frames == asked && asked < BATCH;
    }
}
