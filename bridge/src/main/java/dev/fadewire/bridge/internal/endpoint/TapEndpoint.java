package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.device.TapOptions;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.IpHost;
import dev.fadewire.emulator.internal.InputException;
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

/** A TAP or a TUN. Frames pass between the kernel and the pool's packets without a copy, super-frames included. */
public class TapEndpoint extends DeviceEndpoint {

    private final Tap tap;
    private final IpHost ipHost;

    private final Predicate<ByteBuffer> filter;

    /** How many reads to submit at once. It doubles while short frames keep filling the batch. */
    private int readBatchSize = 1;

    TapEndpoint(Tap tap, String description, Predicate<ByteBuffer> filter, EndpointContext context) {
        super(tap.device().fd(), description, context);
        this.tap = tap;

        this.filter = filter;
        ipHost = tap.linkType() == LinkType.RAW_IP ? TunHost.of(tap) : IpHost.UNKNOWN;
    }

    static Opener parse(Spec spec) {
        boolean isTun = spec.name().equals("tun");
        if (isTun && spec.has("mac")) {
            throw new InputException("a TUN has no MAC address. Leave mac out, or use tap:.");
        }
        TapOptions options = TapOptions.parse(
                isTun ? spec.allow("address", "offload", "mtu") : spec.allow("address", "offload", "mtu", "mac"));
        InterfaceName name = InterfaceName.parse(spec.subject());
        return ReopeningEndpoint.of(name, device -> true, context -> {
            try (NetworkNamespace namespace = name.openNamespace()) {
                Tap tap = isTun ? Tap.tun(name, namespace, options) : Tap.ethernet(name, namespace, options);
                return new TapEndpoint(tap, spec.name() + ":" + name, frame -> true, context);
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
    public IpHost ipHost() {
        return ipHost;
    }

    @Override
    public boolean setCarrier(boolean isOn) {
        calls().flush(); // frames that were due before this moment
        try {
            tap.setCarrier(isOn);
            return true;
        } catch (OsException e) {
            return e.errno() == OsException.EBADFD; // deleted, which the next read reports
        }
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
        } else if (errno == OsException.EINVAL && linkType() == LinkType.RAW_IP) {
            warnUndeliverable(
                    "not IP",
                    () -> "it is neither IPv4 nor IPv6. That is to be expected if a bit error has hit its version.");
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
    void receive(Ingress ingress, Packet buffer, int length) {
        ingress.receiveFromDevice(linkType(), buffer, length);
    }

    @Override
    boolean readSome(Ingress ingress) {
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
