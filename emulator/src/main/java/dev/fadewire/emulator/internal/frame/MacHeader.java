package dev.fadewire.emulator.internal.frame;

import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.ManagementFrame;

/**
 * What a MAC reads and writes of an 802.11 frame. Addresses have 48 bits.
 *
 * @param transmitter {@link #NO_ADDRESS} in a frame that names none
 * @param sequence with the fragment number in its lowest four bits
 */
public record MacHeader(Kind kind, long receiver, long transmitter, int durationMicros, int sequence, boolean isRetry) {
    public static final long NO_ADDRESS = -1;
    public static final MacHeader UNREADABLE = new MacHeader(Kind.OTHER, NO_ADDRESS, NO_ADDRESS, 0, 0, false);

    /** The most that the duration field can reserve. */
    public static final int MAX_DURATION_MICROS = 0x7fff;

    private static final int QOS_ACK_POLICY = 0x60;

    /** What a receiver does with a frame. */
    public enum Kind {
        /** A data or management frame, which gets an ACK unless it is for a group. */
        DATA,
        /** One that asks for no ACK. */
        UNACKNOWLEDGED,
        RTS,
        CTS,
        ACK,
        OTHER
    }

    /** The header of a frame that no MAC has sent yet, which has only addresses. */
    public static MacHeader between(long source, long destination) {
        return new MacHeader(Kind.DATA, destination, source, 0, 0, false);
    }

    public static MacHeader of(Dot11Frame frame) {
        int duration = frame.durationId().orElse(0);
        return new MacHeader(
                kindOf(frame),
                frame.receiver().map(MacAddress::bits).orElse(NO_ADDRESS),
                frame.transmitter().map(MacAddress::bits).orElse(NO_ADDRESS),
                duration > MAX_DURATION_MICROS ? 0 : duration,
                frame.sequence().orElse(0) << 4 | frame.fragment().orElse(0),
                frame.has(FrameFlag.RETRY));
    }

    /** The sequence number, without the fragment number. */
    public int sequenceNumber() {
        return sequence >> 4;
    }

    public boolean isForGroup() {
        return (receiver & 1L << 40) != 0;
    }

    public boolean carriesData() {
        return kind == Kind.DATA || kind == Kind.UNACKNOWLEDGED;
    }

    public boolean wantsAck() {
        return kind == Kind.DATA && !isForGroup();
    }

    private static Kind kindOf(Dot11Frame frame) {
        if (frame instanceof DataFrame || frame instanceof ManagementFrame) {
            boolean declinesAck =
                    frame.is(FrameKind.ACTION_NO_ACK) || (frame.qosControl().orElse(0) & QOS_ACK_POLICY) != 0;
            return declinesAck ? Kind.UNACKNOWLEDGED : Kind.DATA;
        }
        if (frame.is(FrameKind.RTS)) {
            return Kind.RTS;
        }
        if (frame.is(FrameKind.CTS)) {
            return Kind.CTS;
        }
        return frame.is(FrameKind.ACK) ? Kind.ACK : Kind.OTHER;
    }
}
