package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.nativestubs.internal.Diversion;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One interface with its two TAPs and its {@link Diversion}, from the attachment until the interface goes or the run ends. */
final class DivertedInterface implements Closeable {
    /** Below IPv6's minimum, so the host has no IPv6 on the TAPs and sends nothing there by itself. Diverted frames ignore it. */
    private static final int TAP_MTU = 1000;

    /** The kernel cannot put a header before a longer packet. */
    private static final int LARGEST_BARE_MTU = 15_000;

    final DivertedTap hostTap;
    final DivertedTap wireTap;

    private final InterfaceName name;
    private final Resources resources;
    private final Netlink netlink;
    private final NetDevice device;
    private final List<NetDevice> taps = new ArrayList<>();
    private final Diversion diversion;

    /** Changes nothing on the interface yet. */
    static DivertedInterface open(InterfaceName name, EndpointContext context) throws IOException {
        try (Resources opening = new Resources()) {
            return new DivertedInterface(name, context, opening);
        } catch (OsException e) {
            throw explain(name, e);
        }
    }

    private DivertedInterface(InterfaceName name, EndpointContext context, Resources opening) throws IOException {
        this.name = name;
        NetworkNamespace namespace = name.openNamespace();
        opening.onClose(namespace::close);
        netlink = Netlink.open(namespace);
        opening.onClose(netlink::close);
        device = find();
        hostTap = opening.add(openTap("fwout", namespace, context));
        wireTap = opening.add(openTap("fwin", namespace, context));
        diversion = opening.add(new Diversion(namespace, device, taps.get(0), taps.get(1)));
        resources = opening.transfer();
    }

    /** From now on, outgoing frames go to the first ingress, and incoming ones to the second. */
    @SuppressWarnings("FutureReturnValueIgnored") // a TAP starts at once
    void start(Ingress outgoing, Ingress incoming) throws IOException {
        hostTap.start(outgoing);
        wireTap.start(incoming);
        try {
            diversion.start();
        } catch (OsException e) {
            throw explain(name, e);
        }
    }

    /** What has become of it, as a phrase after its name, if it can no longer work. */
    Optional<String> findFault() {
        try {
            if (netlink.refresh(device).isEmpty()) {
                return Optional.of("is gone");
            }
            for (NetDevice tap : taps) {
                if (netlink.refresh(tap).filter(NetDevice::isUp).isEmpty()) {
                    return Optional.of("has lost its TAP " + tap.name());
                }
            }
            return Optional.empty();
        } catch (OsException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private NetDevice find() throws OsException {
        Optional<NetDevice> found = netlink.find(name.name());
        if (found.isEmpty()) {
            throw Choices.unknown(
                            "interface",
                            name.name(),
                            netlink.devices().stream()
                                    .map(NetDevice::name)
                                    .limit(20)
                                    .toList())
                    .at(name.toString());
        }
        NetDevice own = found.get();
        if (!own.hasEthernetHeader() && !own.carriesBareIp()) {
            throw new InputException(
                    name
                            + " carries neither Ethernet frames nor bare IP packets. Attach to the interface beneath it, or use monitor: for a radio.");
        }
        if (own.carriesBareIp() && own.mtu() > LARGEST_BARE_MTU) {
            throw new InputException(
                    name + " has no Ethernet header and an MTU over " + LARGEST_BARE_MTU + ". Lower its MTU.");
        }
        return own;
    }

    /** Its name has the interface's index, so the name also keeps a second Fadewire off the interface. */
    private DivertedTap openTap(String prefix, NetworkNamespace namespace, EndpointContext context) throws IOException {
        InterfaceName tapName = new InterfaceName(prefix + device.index(), name.namespace());
        if (netlink.find(tapName.name()).isPresent()) {
            throw new InputException(
                    "Fadewire is already attached to " + name + ", as its TAP " + tapName.name()
                            + " shows. Stop that run or change it with 'fadewire ctl set'. Links of one scenario can share an interface if they name it alike.");
        }
        Tap tap = Tap.ethernet(tapName, namespace, device.hasEthernetHeader(), List.of(), (own, made) -> {
            own.setMtu(made, TAP_MTU);
            own.setFlag(made, NetDevice.NO_ARP, true);
            taps.add(made);
        });
        return new DivertedTap(tap, name.toString(), device.carriesBareIp(), context);
    }

    private static InputException explain(InterfaceName name, OsException failure) {
        if (failure.isDenied()) {
            return new InputException(
                    "no permission: " + failure.getMessage()
                            + ". Run this with sudo, or in a container with --privileged. 'fadewire proxy' and 'fadewire shell' need no root.");
        }
        if (failure.errno() == OsException.EOPNOTSUPP || failure.errno() == OsException.ENOENT) {
            return new InputException(
                    failure.getMessage()
                            + ". attach needs Linux 6.6, or 5.16 with the modules nf_tables, nft_fwd_netdev, sch_ingress and cls_bpf.");
        }
        return name.explain(failure);
    }
}
