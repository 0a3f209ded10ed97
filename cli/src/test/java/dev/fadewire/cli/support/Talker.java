package dev.fadewire.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.serializers.internal.Bytes;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;

/** A client of the simulator protocol, written from docs/protocol.md alone, that can also misbehave. */
public final class Talker implements AutoCloseable {
    public static final long NEVER = Long.MAX_VALUE;
    public static final int WELCOME = 2;
    public static final int FRAME = 3;
    public static final int ASK = 4;
    public static final int FATE = 5;
    public static final int GRANT = 8;
    public static final int END = 9;
    public static final int ERROR = 10;
    public static final int NOTICE = 11;
    public static final int CARRIER = 12;

    /** A message, from the byte after its type. */
    public record Heard(int type, ByteBuffer body) {
        public long time() {
            return body.getLong(0);
        }

        public int station() {
            return body.getChar(8);
        }

        public byte[] frame() {
            return Bytes.toArray(Bytes.from(body, 25));
        }

        public String text() {
            return UTF_8.decode(body.slice(2, body.getChar(0))).toString();
        }
    }

    private final Socket socket;
    private final DataInputStream in;
    private int kind = 1;

    public Talker(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(30_000);
        socket.setTcpNoDelay(true);
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    }

    /** Says HELLO for Ethernet stations, and awaits the WELCOME. */
    public static Talker join(int port, String name, String... stations) throws IOException {
        Talker talker = new Talker(port).hello(1, 0, name, "", 0, stations);
        talker.expect(WELCOME);
        return talker;
    }

    /** From now on, its stations send and take bare 802.11 frames. */
    public Talker raw80211() {
        kind = 105;
        return this;
    }

    public Talker hello(int version, int clock, String name, String token, int role, String... stations)
            throws IOException {
        ByteBuffer body = ByteBuffer.allocate(1000)
                .put(UTF_8.encode("FDWR"))
                .putChar((char) version)
                .put((byte) clock);
        text(text(body, name), token).putChar((char) stations.length);
        for (String station : stations) {
            text(body, station).put((byte) role).putChar((char) kind);
        }
        return send(1, body);
    }

    public Talker frame(long time, int station, byte[] frame) throws IOException {
        return onAir(FRAME, time, station, 0, 0, frame);
    }

    public Talker onAir(int type, long time, int station, int durationNanos, int rateKbit, byte[] frame)
            throws IOException {
        ByteBuffer body = ByteBuffer.allocate(25 + frame.length)
                .putLong(time)
                .putChar((char) station)
                .putChar((char) kind);
        return send(
                type,
                body.putInt(durationNanos)
                        .putInt(rateKbit)
                        .put(new byte[] {0, 0, -128, -128, 0})
                        .put(frame));
    }

    public Talker move(long time, int station, double x) throws IOException {
        return send(
                6,
                ByteBuffer.allocate(34)
                        .putLong(time)
                        .putChar((char) station)
                        .putDouble(x)
                        .putDouble(0)
                        .putDouble(0));
    }

    public Talker advance(long time) throws IOException {
        return send(7, ByteBuffer.allocate(8).putLong(time));
    }

    public Talker say(int type, String text) throws IOException {
        return send(type, text(ByteBuffer.allocate(1000), text));
    }

    /** Any message: a frame of a stream: endpoint is one without a type. */
    public Talker message(byte[] bytes) throws IOException {
        return raw(ByteBuffer.allocate(4 + bytes.length)
                .putInt(bytes.length)
                .put(bytes)
                .array());
    }

    public Talker raw(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
        return this;
    }

    public byte[] nextMessage() throws IOException {
        return in.readNBytes(in.readInt());
    }

    /** The next message that is no NOTICE. */
    public Heard next() throws IOException {
        Heard heard = nextOfAnyType();
        return heard.type() == NOTICE ? next() : heard;
    }

    public Heard expect(int type) throws IOException {
        Heard heard = type == NOTICE ? nextOfAnyType() : next();
        assertThat(heard.type())
                .as(() -> heard.type() == ERROR ? heard.text() : "type")
                .isEqualTo(type);
        return heard;
    }

    /** Goes away without a word. */
    public void die() throws IOException {
        socket.close();
    }

    @Override
    public void close() throws IOException {
        die();
    }

    private Heard nextOfAnyType() throws IOException {
        ByteBuffer message = ByteBuffer.wrap(nextMessage());
        return new Heard(message.get(), message.slice());
    }

    private Talker send(int type, ByteBuffer body) throws IOException {
        return message(Frames.join(new byte[] {(byte) type}, Bytes.toArray(body.flip())));
    }

    private static ByteBuffer text(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return out.putChar((char) bytes.length).put(bytes);
    }
}
