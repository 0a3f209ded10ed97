package dev.fadewire.bridge.internal.relay;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.RadioFraming;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.serializers.internal.ip.NetworkView;
import org.jspecify.annotations.Nullable;

/** One frame on the wire, as the engine sees it: a whole packet, or one segment of a super-frame. Reusable. */
final class Segment implements Frame {
    private final NetworkView view;
    private @Nullable Packet packet;
    private Framing framing = Framing.opaque();
    private TxVector txVector = TxVector.NONE;
    private int index;
    private int destination;
    private @Nullable MacHeader header;
    private int bytes;
    private int mpduBytes;
    private boolean isUnconvertible;
    private boolean isDamaged;

    /** All segments of a relay share one view. */
    Segment(NetworkView view) {
        this.view = view;
    }

    Segment hold(Packet whole, Framing wholeFraming, int segmentIndex) {
        packet = whole.retain();
        framing = wholeFraming;
        txVector = whole.note() instanceof TxVector given && !given.equals(TxVector.NONE) ? given : framing.txVector();
        index = segmentIndex;
        bytes = whole.segmentBytes(index) - framing.metadataBytes();
        mpduBytes = framing.mpduBytes(whole.frame(), whole.segmentBytes(index));
        isUnconvertible = false;
        isDamaged = false;
        header = null;
        return this;
    }

    /** Sets the port at which it will leave. */
    Segment boundFor(int port) {
        destination = port;
        return this;
    }

    int destination() {
        return destination;
    }

    /** Replaces the packet with a damaged or converted one, and takes ownership of that. */
    void replace(Packet single) {
        packet().release();
        packet = single;
        index = 0;
    }

    void release() {
        packet().release();
        packet = null;
    }

    Packet packet() {
        return requireNonNull(packet);
    }

    Framing framing() {
        return framing;
    }

    int index() {
        return index;
    }

    boolean isUnconvertible() {
        return isUnconvertible;
    }

    boolean isDamaged() {
        return isDamaged;
    }

    void markDamaged() {
        isDamaged = true;
    }

    void markUnconvertible() {
        isUnconvertible = true;
    }

    @Override
    public int bytes() {
        return bytes;
    }

    @Override
    public int mpduBytes() {
        return mpduBytes;
    }

    @Override
    public NetworkView network() {
        return framing.network(packet().frame(), view);
    }

    @Override
    public MacHeader header() {
        if (header == null) {
            header = framing.header(packet().frame());
        }
        return header;
    }

    @Override
    public long address(boolean ofSource) {
        return framing.address(packet().frame(), ofSource);
    }

    @Override
    public boolean isRaw() {
        return framing instanceof RadioFraming;
    }

    @Override
    public TxVector txVector() {
        return txVector;
    }
}
