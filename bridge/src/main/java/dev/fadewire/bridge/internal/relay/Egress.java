package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.frame.PayloadFraming;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Defragmenter;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.Msdu;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Sends delivered frames out of one port. It merges consecutive segments back into one super-frame, and splits or
 * converts only if the sink requires it.
 */
final class Egress {
    private final FrameSink sink;

    private final PacketPool pool;
    private final WarningLog warningLog;
    private final Defragmenter defragmenter = new Defragmenter();
    private final NetworkView view = new NetworkView();
    private Framing framing = Framing.opaque();
    private Counters counters = new Counters();
    private @Nullable Packet run;
    private int first;
    private int count;
    private long dueNanos;

    Egress(FrameSink sink, PacketPool pool, WarningLog warningLog) {
        this.warningLog = warningLog;
        this.sink = sink;

        this.pool = pool;
    }

    int linkType() {
        return sink.linkType();
    }

    boolean wantsReception() {
        return sink.wantsReception();
    }

    boolean needsConversion(Packet packet) {
        return linkType() != FrameSink.ANY_LINK_TYPE && linkType() != packet.linkType();
    }

    boolean takesDot11() {
        return linkType() == LinkType.RADIOTAP || linkType() == LinkType.DOT11;
    }

    boolean isEmpty() {
        return run == null;
    }

    /** Adds a delivered segment. A failure to send it is counted in {@code origin}, the counters of its source port. */
    void add(Segment segment, Counters origin, long timeNanos) {
        if (segment.isUnconvertible()) {
            origin.countUndelivered(DropReason.UNCONVERTIBLE, 1);
            warningLog.warnOnce(
                    "bad FCS",
                    this,
                    () -> "a frame for " + sink.describe()
                            + " came with a wrong FCS, and would look intact once converted. Such frames count as unconvertible. Correct the sender's FCS, or give both ends the same kind of frame.");
            return;
        }
        if (segment.packet() != run
                || segment.index() != first + count
                || !sink.takesOffload()
                || !segment.packet().canStayWhole()) {
            flush();
            run = segment.packet().retain();
            framing = segment.framing();
            counters = origin;
            first = segment.index();
            dueNanos = timeNanos;
        }
        count++;
    }

    void flush() {
        Packet whole = run;
        if (whole == null) {
            return;
        }
        if (needsConversion(whole)) {
            sendConverted(whole);
        } else if (!sendAndRelease(takeRun(whole))) {
            counters.countUndelivered(DropReason.UNDELIVERABLE, count);
        }
        whole.release();
        run = null;
        count = 0;
    }

    /** Returns the run as a packet that the sink's offloads can take. The caller releases it. */
    private Packet takeRun(Packet whole) {
        Packet out = count == whole.segments()
                ? whole.retain()
                : pool.take(whole.frame().limit()).fillFrom(whole, first, count);
        return sink.takesOffload() ? out : out.finishChecksum();
    }

    private void sendConverted(Packet whole) {
        DropReason failure = null;
        if (linkType() == LinkType.ETHERNET && LinkType.isRawIp(whole.linkType())) {
            Packet bare = takeRun(whole);
            failure = sendEthernet(pool.take(bare.frame().limit() + EthernetFrame.HEADER_BYTES)
                    .fillWithEthernet(bare, (PayloadFraming) framing));
            bare.release();
        } else if (LinkType.isRawIp(linkType()) && whole.linkType() == LinkType.ETHERNET) {
            failure = sendEthernet(takeRun(whole));
        } else {
            sendAsEthernet(whole);
        }
        if (failure != null) {
            counters.countUndelivered(failure, count);
        }
    }

    /**
     * Sends and releases an Ethernet frame, without its header if the sink takes bare IP. Returns why it is lost, or
     * null. ARP and neighbour discovery end here, since {@link Neighbours} has dealt with them.
     */
    private @Nullable DropReason sendEthernet(Packet ethernet) {
        if (!LinkType.isRawIp(linkType())) {
            return sendAndRelease(ethernet) ? null : DropReason.UNDELIVERABLE;
        }
        ByteBuffer frame = ethernet.frame();
        int etherType = Bytes.u16(frame, EthernetFrame.HEADER_BYTES - 2);
        view.wrap(frame, EthernetFrame.HEADER_BYTES, etherType).behindTags(0);
        DropReason failure = null;
        if (!view.isIpv4() && !view.isIpv6() && etherType != EthernetFrame.ARP) {
            failure = DropReason.UNCONVERTIBLE;
            warningLog.warnOnce(
                    "not IP",
                    this,
                    () -> "a frame of EtherType 0x%04x is no untagged IP packet, so %s cannot take it."
                                    .formatted(etherType, sink.describe())
                            + " Such frames count as unconvertible. To get all frames, use a tap: endpoint.");
        } else if (!NeighbourMessage.isOne(frame, view)
                && !sendAndRelease(pool.take(frame.limit()).fillWithoutEthernet(ethernet))) {
            failure = DropReason.UNDELIVERABLE;
        }
        ethernet.release();
        return failure;
    }

    /**
     * Converts an 802.11 frame to Ethernet and sends it; {@link ChannelEffects} has already done the opposite
     * conversion. A fragment counts as inside the link until its frame is reassembled, and is then counted like that
     * frame.
     */
    private void sendAsEthernet(Packet packet) {
        int heldBefore = defragmenter.heldFragments();
        List<EthernetFrame> frames = List.of();
        int used = 0;
        String fault = "is protected, or is no data frame";
        try {
            Optional<DataFrame> data = readableData(packet);
            fault = data.isEmpty()
                    ? fault
                    : data.get().isFragment()
                            ? "is a fragment, and the other fragments are missing"
                            : "carries no data";
            frames = data.isPresent() ? toEthernet(data.get()) : frames;
            used = frames.isEmpty() ? 0 : 1 + data.orElseThrow().fragment().orElse(0);
        } catch (FormatException e) {
            fault = "is broken (" + e.getMessage() + ")";
        }
        DropReason failure = null;
        for (EthernetFrame frame : frames) {
            ByteBuffer bytes = ByteBuffer.wrap(frame.toBytes());
            DropReason own =
                    sendEthernet(pool.take(bytes.limit()).fill(LinkType.ETHERNET, bytes, bytes.limit(), packet.note()));
            failure = own == null ? failure : own;
        }
        int newlyHeld = defragmenter.heldFragments() - heldBefore;
        counters.countHeld(newlyHeld);
        int unused = 1 - newlyHeld - used;
        counters.countUndelivered(DropReason.UNCONVERTIBLE, unused);
        if (unused > 0) {
            warnOfUnconvertible(fault);
        }
        if (failure != null) {
            counters.countUndelivered(failure, used);
        }
    }

    private void warnOfUnconvertible(String fault) {
        warningLog.warnOnce(
                "unconvertible",
                this,
                () -> "an 802.11 frame " + fault + ", so it cannot become "
                        + (LinkType.isRawIp(linkType()) ? "IP" : "Ethernet") + " for " + sink.describe()
                        + ". Such frames count as unconvertible. To get all frames, use an 802.11 endpoint, such as udp:PORT,frames=radiotap.");
    }

    private Optional<DataFrame> readableData(Packet packet) throws FormatException {
        Optional<RadioFrame> radio = RadioFrame.find(packet.linkType(), packet.frame());
        return !takesDot11()
                        && radio.isPresent()
                        && radio.get().frame() instanceof DataFrame data
                        && !data.has(FrameFlag.PROTECTED)
                ? Optional.of(data)
                : Optional.empty();
    }

    private List<EthernetFrame> toEthernet(DataFrame data) throws FormatException {
        Optional<DataFrame> whole = defragmenter.add(data);
        List<EthernetFrame> frames = new ArrayList<>();
        for (Msdu msdu : whole.isPresent() ? whole.get().msdus() : List.<Msdu>of()) {
            frames.add(msdu.toEthernet());
        }
        return frames;
    }

    private boolean sendAndRelease(Packet packet) {
        boolean sent = sink.send(packet, dueNanos, counters);
        packet.release();
        return sent;
    }
}
