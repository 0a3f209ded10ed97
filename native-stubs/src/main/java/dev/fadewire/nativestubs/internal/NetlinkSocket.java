package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A netlink socket in one namespace, for one request at a time. Not thread-safe.
 *
 * <pre>
 * | length (4) | type (2) | flags (2) | sequence (4) | port (4) | fixed part | attributes ...
 * </pre>
 */
final class NetlinkSocket implements AutoCloseable {
    static final int ROUTE = 0;
    static final int NETFILTER = 12;
    static final int GENERIC = 16;

    /** Flags of a request. */
    static final int ACK = 0x004;

    static final int CREATE_EXCLUSIVE = 0x600;
    static final int CREATE_OR_REPLACE = 0x500;
    static final int CREATE_AND_APPEND = 0xc00;
    static final int DUMP = 0x300;

    private static final int AF_NETLINK = 16;
    private static final int REQUEST = 0x001;
    private static final int HEADER_BYTES = 16;
    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;

    private final int fd;
    private final NativeMemory memory = NativeMemory.allocate(1 << 15);
    private final ByteBuffer message = memory.bytes();

    /** Where the message starts that is being written. */
    private int messageStart;

    private NetlinkSocket(int fd) {
        this.fd = fd;
    }

    static NetlinkSocket open(NetworkNamespace namespace, int protocol) throws IOException {
        return namespace.call(() -> new NetlinkSocket(LibC.check(
                LibC.socket(AF_NETLINK, LibC.SOCK_RAW | LibC.O_CLOEXEC, protocol), "open a netlink socket")));
    }

    /** Starts a request. Its fixed part goes into the buffer, and its attributes follow. */
    ByteBuffer begin(int type, int flags) {
        message.clear();
        return append(type, flags);
    }

    /** Starts a further message of the same request, as netfilter wants for a transaction. */
    ByteBuffer append(int type, int flags) {
        endMessage();
        messageStart = message.position();
        return message.putInt(0)
                .putShort((short) type)
                .putShort((short) (REQUEST | flags))
                .putLong(0);
    }

    void attribute(int type, byte[] value) {
        message.putShort((short) (4 + value.length)).putShort((short) type);
        message.put(value).put(new byte[-value.length & 3]);
    }

    void attribute(int type, int value) {
        message.putShort((short) 8).putShort((short) type).putInt(value);
    }

    void attribute(int type, String value) {
        attribute(type, (value + "\0").getBytes(UTF_8));
    }

    /** Adds a nested attribute, which holds the attributes that {@code content} adds. */
    void nest(int type, Runnable content) {
        int start = message.position();
        attribute(type, new byte[0]);
        content.run();
        message.putShort(start, (short) (message.position() - start));
    }

    /** Sends the request, and returns the answer without its header, valid until the next request. */
    ByteBuffer ask(String action) throws OsException {
        send(action);
        receive(action);
        return bodyAt(0, action);
    }

    /** Sends a request with the flag {@link #DUMP}, and reads each of its answers. */
    <T> List<T> dump(String action, Function<ByteBuffer, T> reader) throws OsException {
        send(action);
        List<T> all = new ArrayList<>();
        while (true) {
            for (int at = 0, end = receive(action); at < end; at += (message.getInt(at) + 3) & ~3) {
                if (message.getChar(at + 4) == NLMSG_DONE) {
                    return all;
                }
                all.add(reader.apply(bodyAt(at, action)));
            }
        }
    }

    @Override
    public void close() {
        LibC.close(fd);
    }

    private void send(String action) throws OsException {
        endMessage();
        LibC.check(LibC.write(fd, memory.address(), message.position()), action);
    }

    private void endMessage() {
        if (message.position() > 0) {
            message.putInt(messageStart, message.position() - messageStart);
        }
    }

    private int receive(String action) throws OsException {
        return LibC.check(LibC.read(fd, memory.address(), message.capacity()), action);
    }

    private ByteBuffer bodyAt(int at, String action) throws OsException {
        if (message.getChar(at + 4) == NLMSG_ERROR && message.getInt(at + HEADER_BYTES) != 0) {
            throw new OsException(action, -message.getInt(at + HEADER_BYTES));
        }
        return message.slice(at + HEADER_BYTES, message.getInt(at) - HEADER_BYTES)
                .order(message.order());
    }
}
