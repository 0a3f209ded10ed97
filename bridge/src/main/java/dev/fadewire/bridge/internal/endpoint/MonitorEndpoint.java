package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.relay.Inlet;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.PcapDevice;
import dev.fadewire.nativestubs.internal.TapDevice;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Predicate;

/** A radiotap interface: an existing one through libpcap, or else a virtual one, which is a {@link TapEndpoint}. */
final class MonitorEndpoint extends DeviceEndpoint {

    private final PcapDevice device;

    private final Echoes echoes = new Echoes();

    private MonitorEndpoint(PcapDevice device, String description, Site site) {
        super(device.fd(), description, site);
        this.device = device;
    }

    static Plan parse(Spec spec) {
        InterfaceName name = InterfaceName.parse(spec.allow("filter").subject());
        String filter = spec.get("filter", text -> text).orElse("");
        String description = "monitor:" + name;
        return Resuming.of(name, Netlink.Device::isUp, site -> {
            try (NetworkNamespace namespace = name.openNamespace();
                    Netlink netlink = Netlink.open(namespace)) {
                Predicate<ByteBuffer> passes = filter.isEmpty() ? frame -> true : compile(filter);
                Optional<Netlink.Device> existing = netlink.find(name.name());
                if (existing.isEmpty()) {
                    return new TapEndpoint(Tap.radiotap(name, namespace), description, passes, site);
                }
                return new MonitorEndpoint(open(name, namespace, existing.get(), filter), description, site);
            } catch (OsException e) {
                throw name.explain(e);
            } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
                throw new InputException("libpcap did not load. Install it (Debian: apt install libpcap0.8).");
            }
        });
    }

    @Override
    public int linkType() {
        return LinkType.RADIOTAP;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        echoes.expect(packet.frame());
        return device.inject(Bytes.toArray(packet.frame()));
    }

    @Override
    public long droppedByKernel() {
        return device.dropped();
    }

    @Override
    void closeDevice() {
        device.close();
    }

    @Override
    boolean readSome(Inlet inlet) {
        try {
            byte[] frame = device.next();
            if (frame != null && !echoes.isEcho(ByteBuffer.wrap(frame))) {
                inlet.receive(linkType(), ByteBuffer.wrap(frame));
            }
            return frame != null;
        } catch (IOException e) {
            lose("has stopped: " + Failures.reason(e));
            return false;
        }
    }

    private static PcapDevice open(
            InterfaceName name, NetworkNamespace namespace, Netlink.Device found, String filter) {
        if (found.deviceType() != TapDevice.RADIOTAP) {
            throw new InputException("the name " + name + " is in use by an interface that is not in monitor mode. Run"
                    + " 'iw dev " + name.name() + " set type monitor', or choose a new name for a virtual one.");
        }
        name.requireUp(found);
        try {
            return PcapDevice.open(namespace, name.name(), filter);
        } catch (IOException e) {
            throw new InputException("cannot capture on " + name + ": " + Failures.reason(e) + ". Run this with sudo.");
        }
    }

    private static Predicate<ByteBuffer> compile(String filter) {
        try {
            Predicate<byte[]> program = PcapDevice.radiotapFilter(filter);
            return frame -> frame.hasRemaining() && program.test(Bytes.toArray(frame));
        } catch (IOException e) {
            throw new InputException("filter: " + Failures.reason(e) + ". Write it as for tcpdump, as in 'type data'.");
        }
    }
}
