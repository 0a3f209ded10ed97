package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.PacketSocket;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/**
 * An endpoint on an existing interface, through an AF_PACKET socket. It never reconfigures the interface, and warns of
 * settings that lose frames.
 */
abstract class PacketSocketEndpoint extends DeviceEndpoint {
    private final InterfaceName name;
    private final PacketSocket socket;
    private final Netlink netlink;
    private NetDevice device;

    /** Whether a write has failed since the last health check. The interface's drop counter may include that frame. */
    private boolean hasRefused;

    PacketSocketEndpoint(InterfaceName name, Opened opened, String description, EndpointContext context) {
        super(opened.socket.fd(), description, context);
        this.name = name;
        socket = opened.socket;
        netlink = opened.netlink;
        device = opened.device;
    }

    /** The sockets on an interface. */
    record Opened(NetDevice device, PacketSocket socket, Netlink netlink) {
        static Opened on(NetworkNamespace namespace, NetDevice device, boolean seesOutgoing) throws IOException {
            Netlink netlink = Netlink.open(namespace);
            try {
                return new Opened(device, PacketSocket.open(namespace, device.index(), seesOutgoing), netlink);
            } catch (IOException e) {
                netlink.close();
                throw e;
            }
        }
    }

    /** Passes on what was read. The length covers the virtio-net header and the frame. */
    abstract void receive(Ingress ingress, Packet buffer, int length);

    /** Returns the advice for a frame that needs a larger MTU. */
    abstract String mtuFix(int neededMtu);

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        // Without a carrier, the kernel accepts a frame and drops it silently.
        if (!device.hasCarrier() && !refreshDevice().hasCarrier()) {
            warnOfNoCarrier();
            return false;
        }
        // The kernel does not check a super-frame's segments against the MTU, so that is done here.
        if (packet.segments() > 1 && exceedsMtu(packet, device) && exceedsMtu(packet, refreshDevice())) {
            explainRefusal(OsException.EMSGSIZE, packet);
            return false;
        }
        write(packet, origin);
        return true;
    }

    @Override
    public void checkHealth() {
        long droppedBefore = device.droppedOnSend();
        if (!refreshDevice().hasCarrier()) {
            if (device.isUp()) {
                warnOfNoCarrier();
            }
        } else if (device.droppedOnSend() > droppedBefore && !hasRefused) {
            warnOnce(
                    "dropped on the way out",
                    () -> describe() + " has dropped frames that it had taken, so they count as delivered. "
                            + dropFix());
        }
        hasRefused = false;
    }

    @Override
    public final long droppedByKernel() {
        return socket.dropped();
    }

    @Override
    public final Optional<Attachment> attachment() {
        try {
            return Optional.of(new Attachment(describe(), name.openNamespace(), device.name(), false));
        } catch (IOException | InputException nameless) {
            return Optional.empty();
        }
    }

    @Override
    final void explainRefusal(int errno, Packet packet) {
        hasRefused = true;
        int length = packet.segmentBytes(0);
        switch (errno) {
            case OsException.EMSGSIZE ->
                warnUndeliverable(
                        "MTU",
                        () -> "its " + length + " bytes do not fit the interface's MTU of "
                                + refreshDevice().mtu() + ". " + mtuFix(length - EthernetFrame.HEADER_BYTES));
            case OsException.ENOBUFS, OsException.EAGAIN ->
                warnUndeliverable("dropped", () -> "the interface dropped its " + length + " bytes. " + dropFix());
            case OsException.ENETDOWN, OsException.ENXIO -> {} // the next read reports this
            default -> super.explainRefusal(errno, packet);
        }
    }

    @Override
    final void closeDevice() {
        socket.close();
        netlink.close();
    }

    @Override
    final boolean readSome(Ingress ingress) {
        Packet buffer = ingress.deviceBuffer(0);
        Packet big = ingress.bigDeviceBuffer();
        int room = buffer.deviceCapacity() - VlanTag.BYTES;
        int bigRoom = big.deviceCapacity() - VlanTag.BYTES;
        int length = socket.read(buffer.deviceAddress(), room, big.deviceAddress() + room, bigRoom - room);
        if (length > bigRoom) {
            ingress.refuse("too long", () -> "it has " + length + " bytes. Lower gso_max_size where it is sent.");
        } else if (length > room) {
            big.takeStartFrom(buffer, room);
            receive(ingress, big, length);
        } else if (length >= 0) {
            receive(ingress, buffer, length);
        } else if (length == -OsException.EINVAL) {
            ingress.refuse("undescribed", () -> Offloads.explainUndescribed(attachment()));
        } else if (length == -OsException.ENETDOWN) {
            onInterfaceLost("is down, or was deleted");
        }
        return length >= 0 || length == -OsException.EINVAL;
    }

    final InterfaceName name() {
        return name;
    }

    final NetDevice device() {
        return device;
    }

    final PacketSocket socket() {
        return socket;
    }

    private static boolean exceedsMtu(Packet packet, NetDevice device) {
        return packet.segmentBytes(0) > EthernetFrame.HEADER_BYTES + VlanTag.BYTES + device.mtu();
    }

    private NetDevice refreshDevice() {
        try {
            device = netlink.refresh(device).orElse(device);
        } catch (OsException e) {
            throw new UncheckedIOException(e);
        }
        return device;
    }

    private void warnOfNoCarrier() {
        hasRefused = true;
        warnOnce(
                "carrier",
                () -> describe() + " has no carrier, so frames for it are lost. "
                        + (device.isVeth() ? "Bring the other end of the veth up." : "Check its cable."));
    }

    private String dropFix() {
        return (device.isVeth()
                        ? "The other end of the veth may have a smaller MTU, or be down; raise it, or bring it up. If not, a"
                        : "A")
                + " qdisc or a tc filter may be dropping frames: see '"
                + name.command("tc -s qdisc show dev " + name.name())
                + "', and set a --rate that the interface can carry.";
    }
}
