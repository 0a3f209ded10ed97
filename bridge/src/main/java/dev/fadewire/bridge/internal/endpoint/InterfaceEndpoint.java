package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Inlet;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.PacketSocket;
import dev.fadewire.nativestubs.internal.TapDevice;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.ethernet.VlanTag;

/** An Ethernet interface that is there already, with its offloads as they are. */
final class InterfaceEndpoint extends DeviceEndpoint {

    private final PacketSocket socket;

    private InterfaceEndpoint(PacketSocket socket, String description, Site site) {
        super(socket.fd(), description, site);
        this.socket = socket;
    }

    static Plan parse(Spec spec) {
        InterfaceName name = InterfaceName.parse(spec.allow().subject());
        return Resuming.of(name, Netlink.Device::isUp, site -> {
            try (NetworkNamespace namespace = name.openNamespace();
                    Netlink netlink = Netlink.open(namespace)) {
                Netlink.Device found = netlink.find(name.name())
                        .orElseThrow(() -> new InputException(
                                "there is no interface " + name + ". See 'ip link' for those that exist."));
                if (found.deviceType() != TapDevice.ETHERNET) {
                    throw new InputException(name + " is no Ethernet interface. Name one, or a veth.");
                }
                name.requireUp(found);
                return new InterfaceEndpoint(PacketSocket.open(namespace, found.index()), "iface:" + name, site);
            } catch (OsException e) {
                throw name.explain(e);
            }
        });
    }

    @Override
    public int linkType() {
        return LinkType.ETHERNET;
    }

    @Override
    public boolean takesOffload() {
        return true;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        return socket.write(packet.deviceAddress(), packet.deviceLength()) >= 0;
    }

    @Override
    public long droppedByKernel() {
        return socket.dropped();
    }

    @Override
    void closeDevice() {
        socket.close();
    }

    @Override
    boolean readSome(Inlet inlet) {
        Packet buffer = inlet.deviceBuffer(0);
        int room = buffer.deviceCapacity() - VlanTag.BYTES;
        int length = socket.read(buffer.deviceAddress(), room);
        if (length > room || length == -OsException.EINVAL) {
            inlet.countMalformed(); // too long, or an offload that the header cannot describe
        } else if (length >= 0) {
            int tag = socket.strippedTag();
            inlet.receiveFromDevice(LinkType.ETHERNET, 0, tag == 0 ? length : buffer.restoreTag(tag, length));
        } else if (length == -OsException.ENETDOWN) {
            lose("is down, or was deleted");
        }
        return length >= 0;
    }
}
