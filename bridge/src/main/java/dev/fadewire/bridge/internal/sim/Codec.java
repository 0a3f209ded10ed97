package dev.fadewire.bridge.internal.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Encodes and decodes protocol messages, without their length prefix. An error message completes a sentence that starts
 * with the sender's name.
 */
final class Codec {
    static final int FRAME_HEADER_BYTES = 26;

    private static final int MAGIC = 0x46445752; // "FDWR"
    private static final int LONGEST_TEXT_CHARS = 2000;

    private Codec() {}

    /** Reads the buffer's remaining bytes. A payload shares the buffer, and bytes past the known fields are ignored. */
    static Message read(ByteBuffer in) throws FormatException {
        int length = in.remaining();
        int type = in.hasRemaining() ? in.get() & 0xff : 0;
        try {
            return switch (type) {
                case MessageType.HELLO -> readHello(in);
                case MessageType.WELCOME -> readWelcome(in);
                case MessageType.FRAME, MessageType.ASK, MessageType.FATE ->
                    new Message.OnAir(type, in.getLong(), in.getChar(), in.getChar(), readRadio(in), in);
                case MessageType.MOVE ->
                    new Message.Move(
                            in.getLong(), in.getChar(), new Position(in.getDouble(), in.getDouble(), in.getDouble()));
                case MessageType.CARRIER -> new Message.Carrier(in.getLong(), in.getChar(), in.get() != 0);
                case MessageType.ADVANCE, MessageType.GRANT -> new Message.Time(type, in.getLong());
                case MessageType.END, MessageType.ERROR, MessageType.NOTICE -> new Message.Text(type, readText(in));
                default -> throw new FormatException("sent a message of the unknown type " + type);
            };
        } catch (BufferUnderflowException e) {
            throw new FormatException(
                    "sent a message of type " + type + " with " + length + " bytes, too few for its fields");
        }
    }

    /** Writes all but the payload, which it returns. */
    static ByteBuffer write(Message message, ByteBuffer out) {
        out.put((byte) message.type());
        if (message instanceof Message.OnAir frame) {
            RadioFields radio = frame.radio();
            out.putLong(frame.timeNanos()).putChar((char) frame.station()).putChar((char) frame.linkType());
            out.putInt((int) radio.durationNanos())
                    .putInt((int) radio.rateKbit())
                    .putChar((char) radio.frequencyMhz());
            out.put((byte) radio.powerDbm()).put((byte) radio.noiseDbm()).put((byte) radio.flags());
            return frame.payload();
        } else if (message instanceof Message.Time time) {
            out.putLong(time.nanos());
        } else if (message instanceof Message.Carrier carrier) {
            out.putLong(carrier.timeNanos()).putChar((char) carrier.station()).put((byte) (carrier.isBusy() ? 1 : 0));
        } else if (message instanceof Message.Text text) {
            writeText(text.text(), out);
        } else if (message instanceof Message.Welcome welcome) {
            out.putChar((char) Message.VERSION)
                    .put((byte) welcome.clock())
                    .putLong(welcome.lookaheadNanos())
                    .putLong(welcome.horizonNanos());
        } else {
            throw new IllegalArgumentException("only a simulator sends " + message);
        }
        return Bytes.NONE;
    }

    private static Message.Hello readHello(ByteBuffer in) throws FormatException {
        if (in.getInt() != MAGIC) {
            throw new FormatException("does not speak Fadewire's protocol: its HELLO lacks the letters FDWR");
        }
        checkVersion(in);
        int clock = in.get() & 0xff;
        String simulator = readText(in);
        String token = readText(in);
        List<Message.Claim> claims = new ArrayList<>();
        for (int count = in.getChar(); count > 0; count--) {
            String station = readText(in);
            int role = in.get() & 0xff;
            if (role > 1) {
                throw new FormatException(
                        "gave a station the unknown role " + role + "; use 0 for frames, or 1 for fates");
            }
            claims.add(new Message.Claim(station, role == 1, in.getChar()));
        }
        return new Message.Hello(clock, simulator, token, claims);
    }

    private static Message.Welcome readWelcome(ByteBuffer in) throws FormatException {
        checkVersion(in);
        return new Message.Welcome(in.get() & 0xff, in.getLong(), in.getLong());
    }

    private static void checkVersion(ByteBuffer in) throws FormatException {
        int version = in.getChar();
        if (version != Message.VERSION) {
            throw new FormatException(
                    "speaks version " + version + " of the protocol, and this Fadewire speaks version "
                            + Message.VERSION + "; use the client that came with it");
        }
    }

    private static RadioFields readRadio(ByteBuffer in) {
        return new RadioFields(
                Integer.toUnsignedLong(in.getInt()),
                Integer.toUnsignedLong(in.getInt()),
                in.getChar(),
                in.get(),
                in.get(),
                in.get() & 0xff);
    }

    private static String readText(ByteBuffer in) {
        byte[] text = new byte[in.getChar()];
        in.get(text);
        return shorten(new String(text, UTF_8));
    }

    private static void writeText(String text, ByteBuffer out) {
        byte[] bytes = shorten(text).getBytes(UTF_8);
        out.putChar((char) bytes.length).put(bytes);
    }

    private static String shorten(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_TEXT_CHARS));
    }
}
