package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.TapDevice;
import dev.fadewire.serializers.LinkType;

/** The {@code iface:} endpoint: an existing Ethernet interface, whose offload settings are left unchanged. */
final class InterfaceEndpoint extends PacketSocketEndpoint {
    private InterfaceEndpoint(InterfaceName name, Opened opened, EndpointContext context) {
        super(name, opened, "iface:" + name, context);
    }

    static Opener parse(Spec spec) {
        InterfaceName name = InterfaceName.parse(spec.allow().subject());
        return ReopeningEndpoint.of(name, NetDevice::isUp, context -> {
            try (NetworkNamespace namespace = name.openNamespace();
                    Netlink netlink = Netlink.open(namespace)) {
                NetDevice found = netlink.find(name.name())
                        .orElseThrow(() -> new InputException(
                                "there is no interface " + name + ". See 'ip link' for those that exist."));
                if (found.deviceType() != TapDevice.ETHERNET) {
                    throw new InputException(
                            name + " is not an Ethernet interface. Name an Ethernet interface or a veth.");
                }
                name.requireUp(found);
                return new InterfaceEndpoint(name, Opened.on(namespace, found, false), context);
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
    public ReceiverKind receiverKind() {
        return ReceiverKind.HOSTS;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        return super.send(
                !device().isVeth() && packet.needsInnerChecksum() ? packet.finishChecksum() : packet, dueNanos, origin);
    }

    @Override
    void receive(Ingress ingress, Packet buffer, int length) {
        int tag = socket().strippedTag();
        ingress.receiveFromDevice(LinkType.ETHERNET, buffer, tag == 0 ? length : buffer.restoreTag(tag, length));
    }

    @Override
    String mtuFix(int neededMtu) {
        return "Run '" + name().command("ip link set " + name().name() + " mtu " + neededMtu)
                + "', and raise it beyond that interface too; or lower the sender's.";
    }
}
