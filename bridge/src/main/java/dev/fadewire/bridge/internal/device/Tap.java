package dev.fadewire.bridge.internal.device;

import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.TapDevice;
import dev.fadewire.serializers.LinkType;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet6Address;
import java.util.List;
import java.util.function.Consumer;

/** A TAP or a TUN that is up and configured. Closing removes it, or puts a persistent one back as it was found. */
public final class Tap implements Closeable {
    /** An 802.11 frame with its radiotap header does not fit Ethernet's MTU. */
    private static final int RADIOTAP_MTU = TapOptions.LARGEST_MTU;

    private final TapDevice device;
    private final Resources resources;
    private final int linkType;
    private final boolean offload;
    private long droppedBefore;
    private boolean hasCarrier = true;
    private long dropped;
    private Netlink netlink;
    private long namespaceIdentity;

    private Tap(
            TapDevice device,
            Resources resources,
            int linkType,
            boolean offload,
            long droppedBefore,
            NetworkNamespace namespace)
            throws IOException {
        netlink = Netlink.open(namespace);
        namespaceIdentity = namespace.identity();
        this.linkType = linkType;
        this.offload = offload;
        this.device = device;
        this.resources = resources;
        this.droppedBefore = droppedBefore;
    }

    /** What is done to a new TAP while it is still down. */
    public interface Preparation {
        Preparation NONE = (netlink, device) -> {};

        void apply(Netlink netlink, NetDevice device) throws IOException;
    }

    public static Tap ethernet(
            InterfaceName name,
            NetworkNamespace namespace,
            boolean offload,
            List<InterfaceAddress> addresses,
            Preparation preparation)
            throws IOException {
        return open(name, namespace, TapDevice.ETHERNET, TapOptions.of(offload, addresses), preparation);
    }

    public static Tap ethernet(InterfaceName name, NetworkNamespace namespace, TapOptions options) throws IOException {
        return open(name, namespace, TapDevice.ETHERNET, options, Preparation.NONE);
    }

    /** Opens a TUN, which has bare IP packets. */
    public static Tap tun(InterfaceName name, NetworkNamespace namespace, TapOptions options) throws IOException {
        return open(name, namespace, TapDevice.NO_HEADER, options, Preparation.NONE);
    }

    /** Opens a TAP that libpcap takes for a monitor interface. It needs no wireless driver. */
    public static Tap radiotap(InterfaceName name, NetworkNamespace namespace) throws IOException {
        return open(name, namespace, TapDevice.RADIOTAP, TapOptions.of(false, List.of()), Preparation.NONE);
    }

    public TapDevice device() {
        return device;
    }

    public int linkType() {
        return linkType;
    }

    public boolean hasOffload() {
        return offload;
    }

    /** Frames that the kernel dropped because they were not read in time, wherever the TAP has moved. */
    public long droppedByKernel() {
        try {
            dropped = hasCarrier ? refresh().droppedOnSend() - droppedBefore : dropped;
        } catch (IOException deleted) {
            // The interface was deleted with its counter, so the last value read is kept.
        }
        return dropped;
    }

    /** Raises or drops the carrier. What the kernel drops for lack of one is left out of {@link #droppedByKernel}. */
    public void setCarrier(boolean isOn) throws OsException {
        long droppedUnasked = droppedByKernel();
        device.setCarrier(isOn);
        hasCarrier = isOn;
        try {
            droppedBefore = refresh().droppedOnSend() - droppedUnasked;
        } catch (IOException deleted) {
            // The counter has gone with the interface.
        }
    }

    /** The interface's current addresses. */
    public List<InterfaceAddress> addresses() throws IOException {
        int index = refresh().index();
        return netlink.addresses().stream()
                .filter(own -> own.device() == index)
                .map(Netlink.Assignment::address)
                .toList();
    }

    /** See {@link Netlink#nextHop}. */
    public byte[] nextHop(byte[] destination) throws IOException {
        NetDevice found = refresh();
        return netlink.nextHop(found, destination);
    }

    /** Reads the interface's state, and moves the netlink socket to the namespace that it is now in. */
    private NetDevice refresh() throws IOException {
        try (NetworkNamespace namespace = device.namespace()) {
            if (namespace.identity()
                    != namespaceIdentity) { // entering a namespace costs a thread, so the socket is reused
                Netlink moved = Netlink.open(namespace);
                netlink.close();
                netlink = moved;
                namespaceIdentity = namespace.identity();
            }
            return netlink.find(device.name()).orElseThrow(() -> new IOException("the interface is gone"));
        }
    }

    @Override
    public void close() throws IOException {
        netlink.close();
        resources.close();
    }

    private static Tap open(
            InterfaceName name, NetworkNamespace namespace, int type, TapOptions options, Preparation preparation)
            throws IOException {
        try (Resources resources = new Resources()) {
            TapDevice device = attach(name, namespace, type == TapDevice.NO_HEADER);
            resources.onClose(device::close);
            Netlink netlink = Netlink.open(namespace);
            resources.onClose(netlink::close);
            NetDevice found = netlink.find(name.name()).orElseThrow();
            boolean isPersistent = device.isPersistent();
            if (found.deviceType() != type) {
                if (isPersistent) {
                    throw new InputException(name + " is a TAP for another kind of frame. Choose another name.");
                }
                device.setDeviceType(type);
                netlink.setMtu(found, RADIOTAP_MTU);
            }
            Consumer<Closeable> undo = step -> resources.onClose(isPersistent ? () -> tryTo(step) : () -> {});
            device.setOffload(options.offload());
            undo.accept(() -> device.setOffload(false));
            if (options.mtu().orElse(found.mtu()) != found.mtu()) {
                if (isPersistent && TapOptions.isTooSmallForIpv6(options.mtu())) {
                    requireNoIpv6(name, netlink, found);
                }
                netlink.setMtu(found, options.mtu().getAsInt());
                undo.accept(() -> netlink.setMtu(found, found.mtu()));
            }
            if (options.mac().isPresent()) {
                netlink.setMac(found, options.mac().get().bits());
                undo.accept(() -> netlink.setMac(found, found.mac()));
            }
            preparation.apply(netlink, found);
            for (InterfaceAddress address : options.addresses()) {
                if (netlink.add(found, address)) {
                    undo.accept(() -> netlink.remove(found, address));
                }
            }
            if (!found.isUp()) {
                netlink.setFlag(found, NetDevice.UP, true);
                undo.accept(() -> netlink.setFlag(found, NetDevice.UP, false));
            }
            int linkType = switch (type) {
                case TapDevice.RADIOTAP -> LinkType.RADIOTAP;
                case TapDevice.NO_HEADER -> LinkType.RAW_IP;
                default -> LinkType.ETHERNET;
            };
            return new Tap(device, resources.transfer(), linkType, options.offload(), found.droppedOnSend(), namespace);
        } catch (OsException e) {
            throw name.explain(e);
        }
    }

    /** The kernel would remove such addresses with their routes, and they could not all be put back. */
    private static void requireNoIpv6(InterfaceName name, Netlink netlink, NetDevice found) throws OsException {
        if (netlink.addresses().stream()
                .anyMatch(own -> own.device() == found.index()
                        && own.address().address() instanceof Inet6Address six
                        && !six.isLinkLocalAddress())) {
            throw new InputException(
                    name + " has an IPv6 address, which it would lose with so small an MTU. Raise mtu to 1280.");
        }
    }

    private static TapDevice attach(InterfaceName name, NetworkNamespace namespace, boolean isTun) throws IOException {
        String kind = isTun ? "TUN" : "TAP";
        try {
            return isTun ? TapDevice.openTun(namespace, name.name()) : TapDevice.open(namespace, name.name());
        } catch (OsException e) {
            throw switch (e.errno()) {
                case OsException.EBUSY ->
                    new InputException(
                            "the " + kind + " " + name + " is in use. Stop what holds it, or choose another name.");
                case OsException.EINVAL ->
                    new InputException("the name " + name + " is in use by an interface that is not a plain " + kind
                            + ". Choose another name.");
                case OsException.ENOENT, OsException.ENODEV ->
                    new InputException(e.getMessage() + ". Run 'modprobe tun', or give the container that device.");
                default -> name.explain(e);
            };
        }
    }

    private static void tryTo(Closeable step) {
        try {
            step.close();
        } catch (IOException movedOrDeleted) {
            // Then the setting is gone already.
        }
    }
}
