package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Loss;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Defragmenter;
import dev.fadewire.serializers.dot11.Dot11Frame;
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
 * The end of one direction. It joins segments that are delivered in a row back into one super-frame, and cuts or converts
 * only where the outlet needs that.
 */
final class Egress {
    private final Outlet outlet;
    private final Counters counters;
    private final PacketPool pool;
    private final Defragmenter defragmenter = new Defragmenter();
    private @Nullable Packet run;
    private int first;
    private int count;
    private long dueNanos;

    Egress(Outlet outlet, Counters counters, PacketPool pool) {
        this.outlet = outlet;
        this.counters = counters;
        this.pool = pool;
    }

    int linkType() {
        return outlet.linkType();
    }

    boolean wantsReception() {
        return outlet.wantsReception();
    }

    boolean needsConversion(Packet packet) {
        return linkType() != Outlet.ANY_LINK_TYPE && linkType() != packet.linkType();
    }

    void add(Segment segment, long timeNanos) {
        if (segment.isUnconvertible()) {
            counters.countUndelivered(Loss.UNCONVERTIBLE, 1);
            return;
        }
        if (segment.packet() != run || segment.index() != first + count || !outlet.takesOffload()) {
            flush();
            run = segment.packet().retain();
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
            counters.countUndelivered(Loss.UNDELIVERABLE, count);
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

    /** Frames for an 802.11 outlet were converted as they went on the air, so only this way is left. */
    private void sendAsEthernet(Packet packet) {
        Optional<List<EthernetFrame>> frames = linkType() == LinkType.ETHERNET ? toEthernet(packet) : Optional.empty();
        boolean sent = true;
        for (EthernetFrame frame : frames.orElse(List.of())) {
            ByteBuffer bytes = ByteBuffer.wrap(frame.toBytes());
            sent &= sendAndRelease(
                    pool.take(bytes.limit()).fill(LinkType.ETHERNET, bytes, bytes.limit(), packet.note()));
        }
        if (frames.isEmpty() || !sent) {
            counters.countUndelivered(sent ? Loss.UNCONVERTIBLE : Loss.UNDELIVERABLE, 1);
        }
    }

    /** Nothing for a frame that carries no readable data, and an empty list for a fragment that waits for the rest. */
    private Optional<List<EthernetFrame>> toEthernet(Packet packet) {
        try {
            Dot11Frame frame = RadioFrame.find(packet.linkType(), packet.frame())
                    .orElseThrow(() -> new FormatException("no 802.11 frame"))
                    .frame();
            if (!(frame instanceof DataFrame data) || data.has(FrameFlag.PROTECTED)) {
                return Optional.empty();
            }
            Optional<DataFrame> whole = defragmenter.add(data);
            List<EthernetFrame> frames = new ArrayList<>();
            for (Msdu msdu : whole.isPresent() ? whole.get().msdus() : List.<Msdu>of()) {
                frames.add(msdu.toEthernet());
            }
            return frames.isEmpty() && !data.has(FrameFlag.MORE_FRAGMENTS) ? Optional.empty() : Optional.of(frames);
        } catch (FormatException e) {
            return Optional.empty();
        }
    }

    private boolean sendAndRelease(Packet packet) {
        boolean sent = outlet.send(packet, dueNanos);
        packet.release();
        return sent;
    }
}
