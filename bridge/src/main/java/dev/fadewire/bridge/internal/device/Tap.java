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
import java.util.List;
import java.util.function.Consumer;

/** A TAP that is up and configured. Closing removes it, or puts a persistent one back as it was found. */
public final class Tap implements Closeable {
    /** The most that a TAP allows. An 802.11 frame with its radiotap header does not fit Ethernet's MTU. */
    private static final int RADIOTAP_MTU = 65_521;

    private final TapDevice device;
    private final Resources resources;
    private final int linkType;
    private final boolean offload;
    private final long droppedBefore;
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
        return open(name, namespace, TapDevice.ETHERNET, offload, addresses, preparation);
    }

    /** Opens a TAP that libpcap takes for a monitor interface. It needs no wireless driver. */
    public static Tap radiotap(InterfaceName name, NetworkNamespace namespace) throws IOException {
        return open(name, namespace, TapDevice.RADIOTAP, false, List.of(), Preparation.NONE);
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
        try (NetworkNamespace namespace = device.namespace()) {
            if (namespace.identity()
                    != namespaceIdentity) { // entering a namespace costs a thread, so the socket is reused
                Netlink moved = Netlink.open(namespace);
                netlink.close();
                netlink = moved;
                namespaceIdentity = namespace.identity();
            }
            netlink.find(device.name()).ifPresent(found -> dropped = found.droppedOnSend() - droppedBefore);
        } catch (IOException deleted) {
            // The interface was deleted with its counter, so the last value read is kept.
        }
        return dropped;
    }

    @Override
    public void close() throws IOException {
        netlink.close();
        resources.close();
    }

    private static Tap open(
            InterfaceName name,
            NetworkNamespace namespace,
            int type,
            boolean offload,
            List<InterfaceAddress> addresses,
            Preparation preparation)
            throws IOException {
        try (Resources resources = new Resources()) {
            TapDevice device = attach(name, namespace);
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
            device.setOffload(offload);
            undo.accept(() -> device.setOffload(false));
            preparation.apply(netlink, found);
            for (InterfaceAddress address : addresses) {
                if (netlink.add(found, address)) {
                    undo.accept(() -> netlink.remove(found, address));
                }
            }
            if (!found.isUp()) {
                netlink.setFlag(found, NetDevice.UP, true);
                undo.accept(() -> netlink.setFlag(found, NetDevice.UP, false));
            }
            int linkType = type == TapDevice.RADIOTAP ? LinkType.RADIOTAP : LinkType.ETHERNET;
            return new Tap(device, resources.transfer(), linkType, offload, found.droppedOnSend(), namespace);
        } catch (OsException e) {
            throw name.explain(e);
        }
    }

    private static TapDevice attach(InterfaceName name, NetworkNamespace namespace) throws IOException {
        try {
            return TapDevice.open(namespace, name.name());
        } catch (OsException e) {
            throw switch (e.errno()) {
                case OsException.EBUSY ->
                    new InputException("the TAP " + name + " is in use. Stop what holds it, or choose another name.");
                case OsException.EINVAL ->
                    new InputException("the name " + name
                            + " is in use by an interface that is not a plain TAP. Choose another name.");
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
