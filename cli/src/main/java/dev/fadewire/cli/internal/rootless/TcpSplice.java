package dev.fadewire.cli.internal.rootless;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Joins two TCP connections into one. It passes on their bytes, the end of each direction, and a reset. */
final class TcpSplice {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Queue<ByteBuffer> SPARE_BUFFERS = new ConcurrentLinkedQueue<>();

    private final SocketChannel client;
    private final SocketChannel server;
    private volatile boolean isWritingToServer;

    TcpSplice(SocketChannel client, SocketChannel server) {
        this.client = client;
        this.server = server;
    }

    /** Sets up the host's socket before it connects. */
    static void prepare(SocketChannel server, InetSocketAddress target) throws IOException {
        // Until the client has ended its stream, the end of this process must not look like that to the server.
        server.setOption(StandardSocketOptions.SO_LINGER, 0);
        if (target.getAddress().isLoopbackAddress()) { // megabytes would wait here, and delay what is sent after them
            server.setOption(StandardSocketOptions.SO_RCVBUF, 2 * BUFFER_BYTES);
        }
    }

    static void reset(SocketChannel socket) {
        try (socket) {
            socket.setOption(StandardSocketOptions.SO_LINGER, 0);
        } catch (IOException closedAlready) {
            // Then nothing is left to do.
        }
    }

    /** Returns when both directions have ended, and closes the sockets. */
    void run() {
        CompletableFuture<?> upstream = CompletableFuture.runAsync(() -> copy(client, server), Background::run);
        copy(server, client);
        upstream.join();
        Background.close(client);
        Background.close(server);
    }

    boolean hasBytesForServer() {
        try {
            return client.socket().getInputStream().available() > 0 || isWritingToServer;
        } catch (IOException closed) {
            return false;
        }
    }

    private void copy(SocketChannel from, SocketChannel to) {
        ByteBuffer buffer =
                Objects.requireNonNullElseGet(SPARE_BUFFERS.poll(), () -> ByteBuffer.allocateDirect(BUFFER_BYTES));
        boolean isWriting = false;
        try {
            to.setOption(StandardSocketOptions.TCP_NODELAY, true); // the sender has already decided what to gather
            while (from.read(buffer.clear()) >= 0) {
                isWriting = true;
                write(buffer.flip(), to);
                isWriting = false;
            }
            to.setOption(StandardSocketOptions.SO_LINGER, -1).shutdownOutput();
        } catch (IOException broken) {
            if (isWriting) { // the other direction may still have the last words of the side that has left
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
            reset(client);
            reset(server);
        } finally {
            SPARE_BUFFERS.add(buffer);
        }
    }

    private void write(ByteBuffer bytes, SocketChannel to) throws IOException {
        if (to.equals(server)) {
            isWritingToServer = true;
        }
        while (bytes.hasRemaining()) {
            to.write(bytes);
        }
        if (to.equals(server)) {
            isWritingToServer = false;
        }
    }
}
