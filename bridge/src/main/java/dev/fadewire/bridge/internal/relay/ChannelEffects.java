package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.AirFrame;
import dev.fadewire.bridge.internal.frame.ByteMap;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.frame.RadioFraming;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Applies the result of a transmission to a segment's bytes: ECN marks, bit errors, conversion to 802.11, and capture.
 */
final class ChannelEffects {
    private final PacketPool pool;
    private final CaptureSink captureSink;
    private final Consumer<String> warnings;
    private final AirFrame airFrame = new AirFrame();
    private final ByteMap map = new ByteMap();
    private boolean hasWarnedOfRate;

    ChannelEffects(PacketPool pool, CaptureSink captureSink, Consumer<String> warnings) {
        this.pool = pool;
        this.captureSink = captureSink;
        this.warnings = warnings;
    }

    void transmit(int port, Segment segment, Transmission transmission, boolean arrives, Egress egress) {
        apply(port, segment, transmission, arrives, captureSink.isListening(port, CaptureSink.ALL_STATIONS), egress);
    }

    /** Applies a station's reception to its copy of a frame from the shared medium. */
    void prepare(Segment copy, Transmission reception, Egress egress) {
        apply(0, copy, reception, true, false, egress);
    }

    private void apply(
            int port, Segment segment, Transmission transmission, boolean arrives, boolean isCaptured, Egress egress) {
        checkRate(segment.txVector(), transmission);
        boolean converts = arrives && egress.needsConversion(segment.packet());
        if (converts
                && segment.framing() instanceof RadioFraming own
                && own.radio().fcs() == Fcs.Status.BAD) {
            segment.markUnconvertible();
        }
        boolean needsReception = arrives && egress.wantsReception();
        boolean becomesDot11 = converts && egress.takesDot11();
        boolean arrivesDamaged = arrives && transmission.fate() != Fate.INTACT;

        if (!isCaptured && !becomesDot11 && !arrivesDamaged && !needsReception && !transmission.isMarked()) {
            return;
        }
        if (arrivesDamaged) {
            segment.markDamaged();
        }
        Packet wire = wireFormOf(segment);
        if (transmission.isMarked()) {
            mark(wire, segment.framing());
        }
        if (isCaptured || becomesDot11) {
            airFrame.build(wire, segment.framing(), transmission);
        }
        if (isCaptured) {
            capture(port, transmission, arrives);
        }
        if (needsReception) {
            wire.setNote(Reception.of(transmission, true));
        }
        if (becomesDot11) {
            ByteBuffer bytes = egress.linkType() == LinkType.RADIOTAP ? airFrame.bytes() : airFrame.bareFrame();
            segment.replace(pool.take(bytes.limit()).fill(egress.linkType(), bytes, bytes.limit(), wire.note()));
        } else if (arrivesDamaged || needsReception || transmission.isMarked()) {
            if (arrivesDamaged) {
                damage(wire, segment.framing(), transmission);
            }
            segment.replace(wire.retain());
        }
        wire.release();
    }

    /** Captures a frame that a simulator carries itself, and for which the link only decided the fate. */
    void show(int port, Segment segment, Transmission transmission, boolean arrives) {
        checkRate(segment.txVector(), transmission);
        if (captureSink.isListening(port, CaptureSink.ALL_STATIONS)) {
            airFrame.build(segment.packet(), segment.framing(), transmission);
            capture(port, transmission, arrives);
        }
    }

    private void capture(int port, Transmission transmission, boolean arrives) {
        captureSink.write(
                port,
                CaptureSink.ALL_STATIONS,
                transmission.startNanos(),
                airFrame.bytes(),
                airFrame.originalLength(),
                comments(transmission, arrives));
    }

    /** The segment alone, with its checksum done. The caller releases it. */
    private Packet wireFormOf(Segment segment) {
        Packet whole = segment.packet();
        Packet wire = whole.segments() == 1
                ? whole.retain()
                : pool.take(whole.segmentBytes(segment.index())).fillFrom(whole, segment.index(), 1);
        return wire.finishChecksum();
    }

    private static void mark(Packet wire, Framing framing) {
        boolean hadGoodFcs = framing instanceof RadioFraming own && own.radio().fcs() == Fcs.Status.GOOD;
        framing.network(wire.frame(), new NetworkView()).markCongestion();
        if (hadGoodFcs) {
            ((RadioFraming) framing).recomputeFcs(wire.frame());
        }
    }

    private void damage(Packet wire, Framing framing, Transmission transmission) {
        framing.map(wire.frame(), wire.originalLength(), map);
        map.flipInFrame(transmission, wire.frame());
        if (framing instanceof RadioFraming own) {
            own.flagAsBad(wire.frame());
        }
    }

    void checkRate(TxVector own, Transmission transmission) {
        PhyRate used = transmission.phyRate();
        if (used != null && !hasWarnedOfRate && own.rate() == null && own.mbit() > 0) {
            hasWarnedOfRate = true;
            warnings.accept(String.format(
                    Locale.ROOT,
                    "there is no model for a frame's rate of %.1f Mbit/s. Such frames go at %s.",
                    own.mbit(),
                    used));
        }
    }

    static List<String> comments(Transmission transmission, boolean arrives) {
        if (transmission.fate() == Fate.INTACT) {
            int collided = transmission.collidedStations();
            return collided == 0 ? List.of() : List.of("collided at " + collided + " of the stations in range");
        }
        return List.of((arrives ? "damaged, and delivered: " : "lost: ") + transmission.explain());
    }
}
