package dev.fadewire.bridge.internal.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.PpduFormat;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes protocol messages, without their length prefix. An error message completes a sentence that starts
 * with the sender's name.
 */
final class Codec {
    private static final int FRAME_HEADER_BYTES = 26;
    private static final int MCS_BYTES = 8;
    private static final int MAGIC = 0x46445752; // "FDWR"
    private static final int LONGEST_TEXT_CHARS = 2000;

    private static final int LATER_RUN = 1;
    private static final int MIXES_SEED = 2;
    private static final int OPEN_HORIZON = 4;

    /** By their codes. */
    private static final List<Hello.Role> ROLES = List.of(Hello.Role.FRAMES, Hello.Role.FATES, Hello.Role.PAIRS);

    /** By their codes, from 1. */
    private static final List<PpduFormat> FORMATS = List.of(PpduFormat.HT, PpduFormat.VHT, PpduFormat.HE);

    private Codec() {}

    /** The most that a FRAME has before its bytes, with its type. */
    static int frameHeaderBytes(int version) {
        return FRAME_HEADER_BYTES + (version > 1 ? 1 + Long.BYTES + MCS_BYTES : 0);
    }

    /** Reads the buffer's remaining bytes. A payload shares the buffer, and bytes past the known fields are ignored. */
    static Message read(ByteBuffer in, int version) throws FormatException {
        int length = in.remaining();
        int type = in.hasRemaining() ? in.get() & 0xff : 0;
        try {
            return switch (version == 1 && type > MessageType.CARRIER ? 0 : type) {
                case MessageType.HELLO -> readHello(in);
                case MessageType.FRAME, MessageType.ASK, MessageType.FATE -> readFrame(type, in, version);
                case MessageType.MOVE ->
                    new Message.Move(
                            in.getLong(),
                            in.getChar(),
                            readPosition(in),
                            version > 1 ? readPosition(in) : Position.ORIGIN);
                case MessageType.HEAR ->
                    new Message.Hear(
                            in.getLong(),
                            in.getChar(),
                            in.getLong(),
                            Integer.toUnsignedLong(in.getInt()),
                            in.getDouble(),
                            in.get(),
                            in.get(),
                            in.get());
                case MessageType.SET -> new Hello.Option(in.getChar(), in.getChar(), readText(in), readWholeText(in));
                case MessageType.COUNT -> new Message.Count();
                case MessageType.ADVANCE -> new Message.Time(type, in.getLong());
                case MessageType.END, MessageType.ERROR -> new Message.Text(type, readText(in));
                case MessageType.WELCOME,
                        MessageType.GRANT,
                        MessageType.NOTICE,
                        MessageType.CARRIER,
                        MessageType.SENT,
                        MessageType.RELEASE,
                        MessageType.COUNTERS -> () -> type; // which the session refuses
                default -> throw new FormatException("sent a message of the unknown type " + type);
            };
        } catch (BufferUnderflowException e) {
            throw new FormatException(
                    "sent a message of type " + type + " with " + length + " bytes, too few for its fields");
        }
    }

    /** Writes all but the payload, which it returns. */
    static ByteBuffer write(Message message, int version, ByteBuffer out) {
        out.put((byte) message.type());
        if (message instanceof Message.OnAir frame) {
            RadioFields radio = frame.radio();
            out.putLong(frame.timeNanos()).putChar((char) frame.station()).putChar((char) frame.linkType());
            out.putInt((int) radio.durationNanos())
                    .putInt((int) radio.rateKbit())
                    .putChar((char) radio.frequencyMhz());
            out.put((byte) radio.powerDbm()).put((byte) radio.noiseDbm()).put((byte) radio.flags());
            if (version > 1) {
                PhyRate rate = radio.indexed();
                out.put((byte) (Long.BYTES + (rate == null ? 0 : MCS_BYTES))).putLong(frame.tag());
                if (rate != null) {
                    out.put((byte) (1 + FORMATS.indexOf(rate.format())))
                            .put((byte) rate.index())
                            .put((byte) rate.streams());
                    out.putChar((char) rate.widthMhz())
                            .putChar((char) rate.guardNanos())
                            .put((byte) (rate.isLdpc() ? 1 : 0));
                }
            }
            return frame.payload();
        } else if (message instanceof Message.Time time) {
            out.putLong(time.nanos());
        } else if (message instanceof Message.Release release) {
            out.putLong(release.tag());
        } else if (message instanceof Message.Carrier carrier) {
            out.putLong(carrier.timeNanos()).putChar((char) carrier.station()).put((byte) (carrier.isBusy() ? 1 : 0));
        } else if (message instanceof Message.Text text) {
            writeText(text.text(), out);
        } else if (message instanceof Message.Counted counted) {
            out.putChar((char) counted.station())
                    .putChar((char) counted.values().size());
            counted.values().forEach((name, value) -> writeText(name, out).putLong(value));
        } else if (message instanceof Message.Welcome welcome) {
            out.putChar((char) version)
                    .put((byte) welcome.clock())
                    .putLong(welcome.lookaheadNanos())
                    .putLong(welcome.horizonNanos());
            if (version > 1) {
                out.putChar((char) welcome.sharesAir().size());
                welcome.sharesAir().forEach(shares -> out.put((byte) (shares ? 1 : 0)));
            }
        } else {
            throw new IllegalArgumentException("only a simulator sends " + message);
        }
        return Bytes.NONE;
    }

    private static Hello readHello(ByteBuffer in) throws FormatException {
        if (in.getInt() != MAGIC) {
            throw new FormatException("does not speak Fadewire's protocol: its HELLO lacks the letters FDWR");
        }
        int version = in.getChar();
        if (version < 1 || version > Message.NEWEST_VERSION) {
            throw new FormatException(
                    "speaks version " + version + " of the protocol, and this Fadewire speaks versions 1 to "
                            + Message.NEWEST_VERSION + "; use the client that came with it");
        }
        int clock = in.get() & 0xff;
        String simulator = readText(in);
        String token = readText(in);
        if (version == 1) {
            return new Hello(
                    version, clock, simulator, token, readClaims(in, version), Hello.Replication.UNKNOWN, false, "", 0);
        }
        try {
            List<Hello.Claim> claims = readClaims(in, version);
            long seed = in.getLong();
            long run = in.getLong();
            int flags = in.get();
            return new Hello(
                    version,
                    clock,
                    simulator,
                    token,
                    claims,
                    new Hello.Replication(seed, run, (flags & LATER_RUN) != 0, (flags & MIXES_SEED) != 0),
                    (flags & OPEN_HORIZON) != 0,
                    readWholeText(in),
                    Integer.toUnsignedLong(in.getInt()));
        } catch (BufferUnderflowException e) {
            throw new FormatException("speaks version " + version
                    + " by its HELLO, which lacks that version's fields; add them, or say version 1");
        }
    }

    private static List<Hello.Claim> readClaims(ByteBuffer in, int version) throws FormatException {
        List<Hello.Claim> claims = new ArrayList<>();
        for (int count = in.getChar(); count > 0; count--) {
            String station = readText(in);
            int role = in.get() & 0xff;
            if (role > version) {
                throw new FormatException(
                        "gave a station the unknown role " + role + "; use 0 for frames, or 1 for fates"
                                + (version > 1 ? " on a link, or 2 for fates among many" : ""));
            }
            int linkType = in.getChar();
            long address = version > 1 ? (long) in.getChar() << Integer.SIZE | Integer.toUnsignedLong(in.getInt()) : 0;
            claims.add(new Hello.Claim(station, ROLES.get(role), linkType, address));
        }
        return claims;
    }

    /** Skips the fields that a later release may add before the frame's bytes. */
    private static Message readFrame(int type, ByteBuffer in, int version) throws FormatException {
        long timeNanos = in.getLong();
        int station = in.getChar();
        int linkType = in.getChar();
        long durationNanos = Integer.toUnsignedLong(in.getInt());
        long rateKbit = Integer.toUnsignedLong(in.getInt());
        int frequencyMhz = in.getChar();
        int powerDbm = in.get();
        int noiseDbm = in.get();
        int flags = in.get() & 0xff;
        int more = version > 1 ? in.get() & 0xff : 0;
        if (more > in.remaining()) {
            throw new BufferUnderflowException();
        }
        int bytesAt = in.position() + more;
        long tag = more >= Long.BYTES ? in.getLong() : 0;
        PhyRate indexed = more >= Long.BYTES + MCS_BYTES ? readMcs(in, Band.of(1e6 * frequencyMhz)) : null;
        RadioFields radio = new RadioFields(durationNanos, rateKbit, frequencyMhz, powerDbm, noiseDbm, flags, indexed);
        return new Message.OnAir(type, timeNanos, station, linkType, radio, tag, in.position(bytesAt));
    }

    private static @Nullable PhyRate readMcs(ByteBuffer in, Band band) throws FormatException {
        int format = in.get() & 0xff;
        int index = in.get() & 0xff;
        int streams = in.get() & 0xff;
        int widthMhz = in.getChar();
        int guardNanos = in.getChar();
        boolean isLdpc = (in.get() & 1) != 0;
        Optional<PhyRate> rate = format < 1 || format > FORMATS.size()
                ? Optional.empty()
                : PhyRate.ofIndex(FORMATS.get(format - 1), index, widthMhz, streams, guardNanos, isLdpc, band);
        if (format != 0 && rate.isEmpty()) {
            throw new FormatException("gave a frame a rate that 802.11 does not have: format " + format + ", MCS "
                    + index + ", streams " + streams + ", " + widthMhz + " MHz and a guard interval of " + guardNanos
                    + " ns; 'fadewire rates' lists those that it has");
        }
        return rate.orElse(null);
    }

    private static Position readPosition(ByteBuffer in) {
        return new Position(in.getDouble(), in.getDouble(), in.getDouble());
    }

    private static String readText(ByteBuffer in) {
        return shorten(readWholeText(in));
    }

    private static String readWholeText(ByteBuffer in) {
        byte[] text = new byte[in.getChar()];
        in.get(text);
        return new String(text, UTF_8);
    }

    private static ByteBuffer writeText(String text, ByteBuffer out) {
        byte[] bytes = shorten(text).getBytes(UTF_8);
        return out.putChar((char) bytes.length).put(bytes);
    }

    private static String shorten(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_TEXT_CHARS));
    }
}
