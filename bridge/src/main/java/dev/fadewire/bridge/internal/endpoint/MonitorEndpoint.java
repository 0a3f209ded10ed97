package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.Nl80211;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.PcapFilter;
import dev.fadewire.nativestubs.internal.TapDevice;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.OffloadFrame;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * The {@code monitor:} endpoint on an existing radiotap interface. If no interface has the name, the opener creates a
 * virtual one, which is a {@link TapEndpoint}.
 *
 * <p>A frame that another program injects is seen twice on a real radio: as it leaves, and again as its TX status.
 * Only the first enters the link. The TX status of this endpoint's own frames is ignored too.
 */
final class MonitorEndpoint extends PacketSocketEndpoint {
    /** The most that Linux's wireless stack allows. */
    private static final int MOST_RADIO_MTU = 2304;

    private static final long REPORT_NANOS = 500_000_000;

    private final Predicate<ByteBuffer> filter;
    private final boolean isRadio;
    private final TxStatusMatcher txStatus = new TxStatusMatcher();
    private final PacketPool pool = new PacketPool(Long.MAX_VALUE);
    private OptionalLong firstSentNanoTime = OptionalLong.empty();
    private boolean hasSeenReport;

    private MonitorEndpoint(
            InterfaceName name, Opened opened, Predicate<ByteBuffer> filter, boolean isRadio, EndpointContext context) {
        super(name, opened, "monitor:" + name, context);
        this.filter = filter;
        this.isRadio = isRadio;
    }

    static Opener parse(Spec spec) {
        InterfaceName name = InterfaceName.parse(spec.allow("filter").subject());
        String filter = spec.get("filter", text -> text).orElse("");
        return ReopeningEndpoint.of(name, NetDevice::isUp, context -> {
            try (NetworkNamespace namespace = name.openNamespace();
                    Netlink netlink = Netlink.open(namespace)) {
                Predicate<ByteBuffer> passes = filter.isEmpty() ? frame -> true : compile(filter);
                Optional<NetDevice> existing = netlink.find(name.name());
                if (existing.isEmpty()) {
                    return new TapEndpoint(Tap.radiotap(name, namespace), "monitor:" + name, passes, context);
                }
                requireMonitor(name, existing.get());
                boolean isRadio = Nl80211.radioOf(namespace, existing.get()).isPresent();
                return new MonitorEndpoint(name, Opened.on(namespace, existing.get(), true), passes, isRadio, context);
            } catch (OsException e) {
                throw name.explain(e);
            }
        });
    }

    @Override
    public int linkType() {
        return LinkType.RADIOTAP;
    }

    @Override
    public ReceiverKind receiverKind() {
        return isRadio ? ReceiverKind.HOSTS : ReceiverKind.PROGRAM;
    }

    /**
     * A radio must not send damaged frames, and a frame without an FCS or flags shows its damage only in its reception.
     */
    @Override
    public boolean wantsReception() {
        return isRadio;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        Optional<Packet> injected = isRadio ? forRadio(packet) : Optional.of(packet.retain());
        if (injected.isEmpty()) {
            warnUndeliverable(
                    "FCS",
                    () -> "it is damaged, and a radio would give it a good FCS, so that receivers trust it."
                            + " To see damaged frames, use --capture, or a virtual monitor interface.");
            return false;
        }
        txStatus.expect(injected.get().frame());
        if (firstSentNanoTime.isEmpty() && injected.get().frame().limit() <= device().mtu()) {
            firstSentNanoTime = OptionalLong.of(System.nanoTime());
        }
        boolean isTaken = super.send(injected.get(), dueNanos, origin);
        injected.get().release();
        return isTaken;
    }

    @Override
    public void checkHealth() {
        super.checkHealth();
        if (isRadio
                && !hasSeenReport
                && firstSentNanoTime.isPresent()
                && System.nanoTime() - firstSentNanoTime.getAsLong() > REPORT_NANOS) {
            warnOnce(
                    "no reports",
                    () -> "the radio of " + describe()
                            + " has reported none of the frames for it as sent, although they count as"
                            + " delivered. Linux drops them on a channel that 'iw list' marks with \"no IR\" or \"radar detection\". Choose another"
                            + " channel, or check with a second radio that this card can inject.");
        }
    }

    @Override
    void receive(Ingress ingress, Packet buffer, int length) {
        ByteBuffer frame = buffer.frame().clear().limit(length - OffloadFrame.HEADER_BYTES);
        if (socket().wasOutgoing()) {
            txStatus.expect(frame);
        } else if (txStatus.isOwnTxStatus(frame)) {
            hasSeenReport = true;
            return;
        }
        if (filter.test(frame)) {
            ingress.receiveFromDevice(LinkType.RADIOTAP, buffer, length);
        }
    }

    @Override
    String mtuFix(int neededMtu) {
        return isRadio && neededMtu > MOST_RADIO_MTU
                ? "A radio takes at most " + MOST_RADIO_MTU + ", so lower the sender's."
                : "Run '"
                        + name().command("ip link set " + name().name() + " mtu " + Math.max(neededMtu, MOST_RADIO_MTU))
                        + "'.";
    }

    /**
     * Returns the frame prepared for injection, which the caller must release, or nothing if it is damaged. The FCS and
     * the padding are removed: a radio computes the FCS itself and does not expect padding, and some kernels cut 4
     * bytes off the body if the header announces an FCS.
     */
    private Optional<Packet> forRadio(Packet packet) {
        try {
            RadioFrame radio =
                    RadioFrame.find(LinkType.RADIOTAP, packet.frame()).orElseThrow();
            if (radio.isFlaggedBad()
                    || radio.fcs() == Fcs.Status.BAD
                    || (packet.note() instanceof Reception reception && reception.isDamaged())) {
                return Optional.empty();
            }
            Dot11Frame frame = radio.frame();
            ByteBuffer bytes = ByteBuffer.allocate(packet.frame().limit());
            Bytes.put(bytes, packet.frame(), 0, radio.offset() + frame.headerLength());
            bytes.put(frame.body().duplicate()).flip();
            radio.radiotap()
                    .orElseThrow()
                    .offset(RadiotapField.FLAGS)
                    .ifPresent(at -> bytes.put(
                            at, (byte) (bytes.get(at) & ~(RadiotapFlags.FCS_AT_END | RadiotapFlags.DATA_PAD))));
            return Optional.of(pool.take(bytes.limit()).fill(LinkType.RADIOTAP, bytes, bytes.limit(), null));
        } catch (FormatException damagedOnTheWay) {
            return Optional.empty();
        }
    }

    private static void requireMonitor(InterfaceName name, NetDevice found) {
        if (found.deviceType() != TapDevice.RADIOTAP) {
            throw new InputException("the name " + name + " is in use by an interface that is not in monitor mode. Run"
                    + " 'iw dev " + name.name() + " set type monitor', or choose a new name for a virtual one.");
        }
        name.requireUp(found);
    }

    private static Predicate<ByteBuffer> compile(String filter) {
        try {
            Predicate<byte[]> program = PcapFilter.forRadiotap(filter);
            return frame -> frame.hasRemaining() && program.test(Bytes.toArray(frame));
        } catch (IOException e) {
            throw new InputException("filter: " + Failures.reason(e) + ". Write it as for tcpdump, as in 'type data'.");
        } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
            throw new InputException(
                    "a filter needs libpcap, which did not load. Install it (Debian: apt install libpcap0.8).");
        }
    }
}
