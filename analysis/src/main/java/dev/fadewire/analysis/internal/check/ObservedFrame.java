package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadiotapRate;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The fields of one captured frame that the rules need, and what they infer about it. */
final class ObservedFrame {
    static final long UNKNOWN = Long.MIN_VALUE;

    private static final int SECOND_ADDRESS_END = 16;

    /** The vehicular channels of 802.11p start here. They are narrower, so the usual airtimes do not apply. */
    private static final int LOWEST_VEHICULAR_MHZ = 5850;

    /** Whether the flags of the radio header agree with the frame's FCS. */
    enum FcsFlagState {
        AS_FLAGGED,
        WRONG_BUT_UNFLAGGED,
        RIGHT_BUT_FLAGGED,
        UNANNOUNCED
    }

    final long number;
    final long timestampNanos;
    final long tsftNanos;

    /** The MAC header, or {@link MacHeader#UNREADABLE} if the bytes may differ from those that were sent. */
    final MacHeader header;

    /** The bytes in the place of the transmitter's address, which may be wrong in a frame that is not readable. */
    final long secondAddress;

    final boolean isIntact;
    final FcsFlagState fcsFlagState;
    final boolean isFlaggedBad;
    final int typeSubtype;
    final int mpduBytes;
    final int bodyCrc;

    /** The traffic identifier, or -1 for a frame without QoS. */
    final int tid;

    final boolean isFragment;
    final boolean isData;
    final boolean showsQos;

    /** Whether the frame has no signal strength, which suggests that the capturing station sent it. */
    final boolean looksLocallySent;

    /** The rate, or null if it is unknown or is not one of 802.11a, b or g. */
    final @Nullable PhyRate rate;

    final boolean isNewerPhy;

    /** Whether this is a driver's report of a frame that it sent. The capture may then hold the frame twice. */
    final boolean isTxStatusReport;

    final boolean hasShortPreamble;

    /**
     * Airtimes include the signal extension of 2.4 GHz. At 5 GHz that time belongs to the SIFS, so this much is moved
     * there.
     */
    final long signalExtensionNanos;

    /** Whether the frame may be part of a TXOP, as {@link TxopDetector} decides. */
    boolean mayHoldTxop;
    /** The start of the transmission, which is set once the {@link TimestampModel} is known. */
    long startNanos = UNKNOWN;

    /** For an ACK or CTS, the frame that it answers. For that frame, the ACK or CTS. */
    @Nullable
    ObservedFrame partner;

    ObservedFrame(long number, CapturedFrame captured, RadioFrame radio) {
        this.number = number;
        timestampNanos = captured.timeNanos();
        tsftNanos = radio.radiotap().map(own -> own.get(RadiotapField.TSFT)).orElse(OptionalLong.empty()).stream()
                .map(micros -> 1000 * micros)
                .findFirst()
                .orElse(UNKNOWN);
        int mhz = radio.frequencyMhz().orElse(0);
        rate = mhz >= LOWEST_VEHICULAR_MHZ
                ? null
                : RadiotapRate.of(radio)
                        .filter(own -> !own.format().hasMcsIndex())
                        .map(own -> own.in(Band.GHZ_2_4))
                        .orElse(null);
        isNewerPhy = rate == null && radio.rateMbit().isPresent();
        signalExtensionNanos = Band.of(mhz * 1e6) == Band.GHZ_2_4 ? 0 : Band.GHZ_2_4.signalExtensionNanos();
        hasShortPreamble = radio.radiotap()
                .filter(own -> own.hasFlag(RadiotapFlags.SHORT_PREAMBLE))
                .isPresent();
        looksLocallySent = radio.signalDbm().isEmpty();
        isFlaggedBad = radio.isFlaggedBad();
        isTxStatusReport =
                radio.radiotap().filter(own -> own.has(RadiotapField.TX_FLAGS)).isPresent();

        ByteBuffer bytes = Bytes.from(captured.data(), radio.offset());
        secondAddress = bytes.limit() < SECOND_ADDRESS_END
                ? MacHeader.NO_ADDRESS
                : bytes.duplicate().order(ByteOrder.BIG_ENDIAN).getLong(SECOND_ADDRESS_END - Long.BYTES)
                        & MacAddress.BROADCAST.bits();
        boolean hasEnd = captured.data().remaining() == captured.originalLength() && bytes.limit() > Fcs.BYTES;
        int last = hasEnd ? Bytes.i32le(bytes, bytes.limit() - Fcs.BYTES) : 0;
        int crc = hasEnd ? Fcs.of(bytes.slice(0, bytes.limit() - Fcs.BYTES)) : 0;
        // A driver's report of its own frame has no valid FCS yet.
        boolean isWrong = radio.hasFcs() && !isTxStatusReport && radio.fcs() == Fcs.Status.BAD;
        boolean isUnannounced = !radio.hasFcs() && last != 0 && last == crc;
        fcsFlagState = isWrong && !isFlaggedBad
                ? FcsFlagState.WRONG_BUT_UNFLAGGED
                : isFlaggedBad && radio.fcs() == Fcs.Status.GOOD
                        ? FcsFlagState.RIGHT_BUT_FLAGGED
                        : isUnannounced && radio.radiotap().isPresent()
                                ? FcsFlagState.UNANNOUNCED
                                : FcsFlagState.AS_FLAGGED;
        isIntact = !isWrong && (!isFlaggedBad || fcsFlagState == FcsFlagState.RIGHT_BUT_FLAGGED);
        mpduBytes = radio.mpduBytes() - (isUnannounced ? Fcs.BYTES : 0);

        // Fadewire's own captures mark a lost frame by inverting its FCS, so such a frame can still be parsed.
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

    boolean expectsResponse() {
        return header.wantsAck() || is(MacHeader.Kind.RTS);
    }

    /** Whether this frame is of the kind that the response answers. */
    boolean solicits(ObservedFrame response) {
        return response.is(MacHeader.Kind.ACK) ? header.wantsAck() : is(MacHeader.Kind.RTS);
    }

    /** The transmitter, or {@link MacHeader#NO_ADDRESS} if it is unknown. That of a response comes from its request. */
    long sender() {
        return isResponse() && partner != null ? partner.header.receiver() : header.transmitter();
    }

    long sifsNanos() {
        return DcfConfig.SIFS_NANOS + signalExtensionNanos;
    }

    /** Call this only if the rate is known. */
    long airtimeNanos() {
        return requireNonNull(rate).airtimeNanos(mpduBytes, hasShortPreamble) - signalExtensionNanos;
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
