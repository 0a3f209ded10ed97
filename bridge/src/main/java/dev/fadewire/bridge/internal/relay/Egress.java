package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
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
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where frames leave at one port. It joins segments that are delivered in a row back into one super-frame, and cuts or converts
 * only where the outlet needs that.
 */
final class Egress {
    private final FrameSink outlet;

    private final PacketPool pool;
    private final WarningLog mishaps;
    private final Defragmenter defragmenter = new Defragmenter();
    private Counters counters = new Counters();
    private @Nullable Packet run;
    private int first;
    private int count;
    private long dueNanos;

    Egress(FrameSink outlet, PacketPool pool, WarningLog mishaps) {
        this.mishaps = mishaps;
        this.outlet = outlet;

        this.pool = pool;
    }

    int linkType() {
        return outlet.linkType();
    }

    boolean wantsReception() {
        return outlet.wantsReception();
    }

    boolean needsConversion(Packet packet) {
        return linkType() != FrameSink.ANY_LINK_TYPE && linkType() != packet.linkType();
    }

    boolean isEmpty() {
        return run == null;
    }

    /** What goes wrong is counted for the port that the segment came from. */
    void add(Segment segment, Counters origin, long timeNanos) {
        if (segment.isUnconvertible()) {
            origin.countUndelivered(DropReason.UNCONVERTIBLE, 1);
            mishaps.tell(
                    "bad FCS",
                    this,
                    () -> "a frame for " + outlet.describe()
                            + " came with a wrong FCS, and would look intact once converted. Such frames count as unconvertible. Mend the sender's FCS, or give both ends the same kind of frame.");
            return;
        }
        if (segment.packet() != run
                || segment.index() != first + count
                || !outlet.takesOffload()
                || !segment.packet().canStayWhole()) {
            flush();
            run = segment.packet().retain();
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
            sendAsEthernet(whole);
        } else if (!sendRun(whole)) {
            counters.countUndelivered(DropReason.UNDELIVERABLE, count);
        }
        whole.release();
        run = null;
        count = 0;
    }

    private boolean sendRun(Packet whole) {
        Packet out = count == whole.segments()
                ? whole.retain()
                : pool.take(whole.frame().limit()).fillFrom(whole, first, count);
        return sendAndRelease(outlet.takesOffload() ? out : out.finishChecksum());
    }

    /**
     * Frames for an 802.11 outlet were converted as they went on the air, so only this way is left. A fragment stays inside
     * until its frame is whole, and then shares that one's fate.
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
                    : data.get().isFragment() ? "is a fragment whose others are missing" : "carries no data";
            frames = data.isPresent() ? toEthernet(data.get()) : frames;
            used = frames.isEmpty() ? 0 : 1 + data.orElseThrow().fragment().orElse(0);
        } catch (FormatException e) {
            fault = "is broken (" + e.getMessage() + ")";
        }
        boolean sent = true;
        for (EthernetFrame frame : frames) {
            ByteBuffer bytes = ByteBuffer.wrap(frame.toBytes());
            sent &= sendAndRelease(
                    pool.take(bytes.limit()).fill(LinkType.ETHERNET, bytes, bytes.limit(), packet.note()));
        }
        int newlyHeld = defragmenter.heldFragments() - heldBefore;
        counters.countHeld(newlyHeld);
        int unused = 1 - newlyHeld - used;
        counters.countUndelivered(DropReason.UNCONVERTIBLE, unused);
        if (unused > 0) {
            tellOfUnconvertible(fault);
        }
        counters.countUndelivered(DropReason.UNDELIVERABLE, sent ? 0 : used);
    }

    private void tellOfUnconvertible(String fault) {
        mishaps.tell(
                "unconvertible",
                this,
                () -> "an 802.11 frame " + fault + ", so it cannot become Ethernet for " + outlet.describe()
                        + ". Such frames count as unconvertible. To get all frames, use an end for 802.11, such as udp:PORT,frames=radiotap.");
    }

    private Optional<DataFrame> readableData(Packet packet) throws FormatException {
        Optional<RadioFrame> radio = RadioFrame.find(packet.linkType(), packet.frame());
        return linkType() == LinkType.ETHERNET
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
        boolean sent = outlet.send(packet, dueNanos, counters);
        packet.release();
        return sent;
    }
}
