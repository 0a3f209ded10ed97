package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What the rules need of one captured frame, and what they work out about it. */
final class ObservedFrame {
    static final long UNKNOWN = Long.MIN_VALUE;

    private static final int LOWEST_5GHZ_MHZ = 4900;

    /** From here up, channels are narrower and all times longer. */
    private static final int LOWEST_VEHICULAR_MHZ = 5850;

    /** How a frame's FCS stands with the flags of its radio header. */
    enum Seal {
        AS_FLAGGED,
        WRONG_BUT_UNFLAGGED,
        RIGHT_BUT_FLAGGED,
        UNANNOUNCED
    }

    final long number;
    final long stampNanos;
    final long tsftNanos;

    /** {@link MacHeader#UNREADABLE} unless the bytes are known to be those that were sent. */
    final MacHeader header;

    final boolean isIntact;
    final Seal seal;
    final boolean isFlaggedBad;
    final int typeSubtype;
    final int mpduBytes;
    final int bodyCrc;

    /** -1 without QoS. */
    final int tid;

    final boolean isFragment;
    final boolean isData;
    final boolean showsQos;

    /** Whether it has no signal strength, as the frames that a capturing station sends itself. */
    final boolean looksSent;

    /** Null where it is not known, or none of 802.11a, b or g. */
    final @Nullable PhyRate rate;

    final boolean isNewerPhy;

    /** Whether a driver reports it as sent. The capture may then hold it twice. */
    final boolean isEcho;

    final boolean hasShortPreamble;

    /** At 5 GHz, the silence that ends an OFDM frame belongs to the SIFS. */
    final long shiftNanos;

    /** Set by {@link TxopDetector}. */
    boolean mayHoldTxop;
    /** Set once the clock is understood. */
    long startNanos = UNKNOWN;

    /** For an ACK or a CTS, the frame that it answers; and the other way round. */
    @Nullable
    ObservedFrame partner;

    ObservedFrame(long number, CapturedFrame captured, RadioFrame radio) {
        this.number = number;
        stampNanos = captured.timeNanos();
        tsftNanos = radio.radiotap().map(own -> own.get(RadiotapField.TSFT)).orElse(OptionalLong.empty()).stream()
                .map(micros -> 1000 * micros)
                .findFirst()
                .orElse(UNKNOWN);
        int mhz = radio.frequencyMhz().orElse(0);
        rate = mhz >= LOWEST_VEHICULAR_MHZ ? null : PhyRate.of(radio).orElse(null);
        isNewerPhy = rate == null && radio.rateMbit().isPresent();
        shiftNanos = mhz >= LOWEST_5GHZ_MHZ ? 1000L * PhyRate.SIGNAL_EXTENSION_MICROS : 0;
        hasShortPreamble = radio.radiotap()
                .filter(own -> own.hasFlag(RadiotapFlags.SHORT_PREAMBLE))
                .isPresent();
        looksSent = radio.signalDbm().isEmpty();
        isFlaggedBad = radio.isFlaggedBad();
        isEcho = radio.radiotap().filter(own -> own.has(RadiotapField.TX_FLAGS)).isPresent();

        ByteBuffer bytes = Bytes.from(captured.data(), radio.offset());
        boolean hasEnd = captured.data().remaining() == captured.originalLength() && bytes.limit() > Fcs.BYTES;
        int last = hasEnd ? Bytes.i32le(bytes, bytes.limit() - Fcs.BYTES) : 0;
        int crc = hasEnd ? Fcs.of(bytes.slice(0, bytes.limit() - Fcs.BYTES)) : 0;
        // A driver that reports its own frame has not worked the FCS out yet.
        boolean isWrong = radio.hasFcs() && !isEcho && radio.fcs() == Fcs.Status.BAD;
        boolean isUnannounced = !radio.hasFcs() && last != 0 && last == crc;
        seal = isWrong && !isFlaggedBad
                ? Seal.WRONG_BUT_UNFLAGGED
                : isFlaggedBad && radio.fcs() == Fcs.Status.GOOD
                        ? Seal.RIGHT_BUT_FLAGGED
                        : isUnannounced && radio.radiotap().isPresent() ? Seal.UNANNOUNCED : Seal.AS_FLAGGED;
        isIntact = !isWrong && (!isFlaggedBad || seal == Seal.RIGHT_BUT_FLAGGED);
        mpduBytes = radio.mpduBytes() - (isUnannounced ? Fcs.BYTES : 0);

        // The air view inverts the FCS of a frame that was lost whole.
        Optional<Dot11Frame> frame = isIntact || (isWrong && last == ~crc) ? parse(radio) : Optional.empty();
        header = frame.map(MacHeader::of).orElse(MacHeader.UNREADABLE);
        typeSubtype = frame.map(Dot11Frame::typeSubtype).orElse(-1);
        tid = frame.map(own -> own instanceof DataFrame data ? data.tid().orElse(-1) : -1)
                .orElse(-1);
        isData = frame.filter(DataFrame.class::isInstance).isPresent();
        showsQos = frame.filter(TxopDetector::showsQos).isPresent();
        isFragment = frame.filter(Dot11Frame::isFragment).isPresent();
        bodyCrc = frame.map(Dot11Frame::body)
                .map(body -> Fcs.of(body.slice(0, Math.max(0, body.limit() - (isUnannounced ? Fcs.BYTES : 0)))))
                .orElse(0);
    }

    boolean is(MacHeader.Kind kind) {
        return header.kind() == kind;
    }

    boolean isReadable() {
        return typeSubtype >= 0;
    }

    boolean isResponse() {
        return is(MacHeader.Kind.ACK) || is(MacHeader.Kind.CTS);
    }

    boolean wantsAnswer() {
        return header.wantsAck() || is(MacHeader.Kind.RTS);
    }

    /** Whether this is the kind of frame that the other answers. */
    boolean asksFor(ObservedFrame response) {
        return response.is(MacHeader.Kind.ACK) ? header.wantsAck() : is(MacHeader.Kind.RTS);
    }

    /** Who sent it, or {@link MacHeader#NOBODY}. */
    long sender() {
        return isResponse() && partner != null ? partner.header.receiver() : header.transmitter();
    }

    long sifsNanos() {
        return DcfOptions.SIFS_NANOS + shiftNanos;
    }

    /** Only where the rate is known. */
    long airtimeNanos() {
        return requireNonNull(rate).airtimeNanos(mpduBytes, hasShortPreamble) - shiftNanos;
    }

    boolean isTimed() {
        return startNanos != UNKNOWN;
    }

    long endNanos() {
        return startNanos + airtimeNanos();
    }

    private static Optional<Dot11Frame> parse(RadioFrame radio) {
        try {
            return Optional.of(radio.frame()).filter(frame -> frame.protocolVersion() == 0);
        } catch (FormatException e) {
            return Optional.empty();
        }
    }
}
