package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.SocketFiles;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/**
 * Serves a capture on a socket to any number of readers. Each gets a fresh header and its own {@link BufferedCapture},
 * so one that stalls loses only its own frames. While no reader is connected, the link does not build capture frames at
 * all.
 */
final class CaptureServer implements Capture {
    /** How long to wait after a failure to accept, which means that descriptors have run out. */
    private static final long RETRY_NANOS = 100_000_000;

    private final ServerSocketChannel server;
    private final SocketAddress address;
    private final List<BufferedCapture> readers = new CopyOnWriteArrayList<>();
    private Totals ofFormerReaders = Totals.NONE;

    CaptureServer(SocketAddress address) throws IOException {
        server = ServerSocketChannel.open(Addresses.familyOf(address));
        try {
            SocketFiles.removeIfStale(address);
            this.address = server.bind(address).getLocalAddress();
            SocketFiles.handOver(address);
        } catch (IOException e) {
            server.close();
            throw Addresses.cannotListen(address, e);
        }
    }

    @Override
    public void start() {
        inBackground(this::acceptUntilClosed);
    }

    @Override
    public boolean isListening() {
        return !readers.isEmpty();
    }

    @Override
    public void write(ByteBuffer block) {
        for (BufferedCapture reader : readers) {
            reader.write(block);
        }
    }

    /** Drains all readers against one deadline, so that the waits for stalled readers do not add up. */
    @Override
    public void finish() throws IOException {
        server.close();
        long deadline = BufferedCapture.deadlineFromNow();
        readers.forEach(BufferedCapture::stopTaking);
        readers.forEach(reader -> reader.awaitWritten(deadline));
    }

    @Override
    public synchronized Totals totals() {
        return readers.stream().map(BufferedCapture::totals).reduce(ofFormerReaders, Totals::plus);
    }

    @Override
    public void close() throws IOException {
        server.close();
        readers.forEach(this::disconnect);
        SocketFiles.remove(address);
    }

    private void acceptUntilClosed() {
        while (server.isOpen()) {
            try {
                SocketChannel socket = server.accept();
                BufferedCapture reader = new BufferedCapture(new StreamDestination(socket), Mode.REAL_TIME, gone -> {});
                readers.add(reader);
                reader.start();
                inBackground(() -> disconnectAtEof(socket, reader));
            } catch (IOException e) {
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    /** Readers send nothing, but a blocking read is the only way to notice a disconnect while the link is idle. */
    private void disconnectAtEof(SocketChannel socket, BufferedCapture reader) {
        ByteBuffer ignored = ByteBuffer.allocate(256);
        try {
            while (socket.read(ignored.clear()) >= 0) {}
        } catch (IOException e) {
            // A reset is a disconnect too.
        }
        disconnect(reader);
    }

    private synchronized void disconnect(BufferedCapture reader) {
        if (readers.remove(reader)) {
            try {
                reader.close();
            } catch (IOException e) {
                // Nothing more goes to it either way.
            }
            ofFormerReaders = ofFormerReaders.plus(reader.totals());
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "fadewire-readers");
        thread.setDaemon(true);
        thread.start();
    }
}
