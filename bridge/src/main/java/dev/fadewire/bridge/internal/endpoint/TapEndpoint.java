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
public class TapEndpoint extends DeviceEndpoint {

    private final Tap tap;

    private final Predicate<ByteBuffer> filter;

    /** How many reads to submit at once. It doubles while short frames keep filling the batch. */
    private int readBatchSize = 1;

    TapEndpoint(Tap tap, String description, Predicate<ByteBuffer> filter, EndpointContext context) {
        super(tap.device().fd(), description, context);
        this.tap = tap;

        this.filter = filter;
    }

    static Opener parse(Spec spec) {
        spec.allow("address", "offload");
        InterfaceName name = InterfaceName.parse(spec.subject());
        List<InterfaceAddress> addresses = spec.all("address", Addresses::cidr);
        boolean offload = spec.flag("offload", true);
        return ReopeningEndpoint.of(name, device -> true, context -> {
            try (NetworkNamespace namespace = name.openNamespace()) {
                return opener(name, namespace, offload, addresses, Tap.Preparation.NONE)
                        .open(context);
            }
        });
    }

    /** Returns an opener for a TAP in a namespace that the caller keeps open. */
    public static Opener opener(
            InterfaceName name,
            NetworkNamespace namespace,
            boolean offload,
            List<InterfaceAddress> addresses,
            Tap.Preparation preparation) {
        return context -> new TapEndpoint(
                Tap.ethernet(name, namespace, offload, addresses, preparation), "tap:" + name, frame -> true, context);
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
    public ReceiverKind receiverKind() {
        return linkType() == LinkType.ETHERNET ? ReceiverKind.HOSTS : ReceiverKind.PROGRAM;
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
            warnUndeliverable("down", () -> "the interface is down. Bring it up with 'ip link set'.");
        } else if (errno != OsException.EBADFD) { // EBADFD means deleted, which the next read reports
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

    /** Passes on what was read: so many bytes of virtio-net header and frame. */
void receive(Ingress ingress, Packet buffer, int length) { ingress.receiveFromDevice(linkType(), buffer, length); }

@Override boolean readSome(Ingress ingress) {
        SyscallBatch reads = calls().reads();
        int asked = readBatchSize;
        for (int call = 0; call < asked; call++) {
            reads.add(
                    tap.device().fd(),
                    ingress.deviceBuffer(call).deviceAddress(),
                    ingress.deviceBuffer(call).deviceCapacity());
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
                            ingress.deviceBuffer(call).frame().clear().limit(length - OffloadFrame.HEADER_BYTES))) {
                receive(ingress, ingress.deviceBuffer(call), length);
            }
        }
        calls().flush();
        if (reads.result(0) == -OsException.EBADFD) {
            onInterfaceLost("was deleted");
        }
        readBatchSize =
                longest > DeviceCalls.LONGEST_BATCHED ? 1 : frames == asked ? Math.min(BATCH, 2 * asked) : frames + 1;
        return frames == asked && asked < BATCH;
    }
}
