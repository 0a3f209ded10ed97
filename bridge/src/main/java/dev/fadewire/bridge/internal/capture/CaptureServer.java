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
 * A socket on which any number of readers come and go. Each gets a fresh header and a {@link BufferedCapture} of its own, so one that
 * stalls loses only its own frames. While there is none, the link does not even build the air view.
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

    /** All at once, so that stalled readers use up their patience together. */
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
        readers.forEach(this::dismiss);
        SocketFiles.remove(address);
    }

    private void acceptUntilClosed() {
        while (server.isOpen()) {
            try {
                SocketChannel socket = server.accept();
                BufferedCapture reader = new BufferedCapture(new StreamDestination(socket), Mode.REAL_TIME, gone -> {});
                readers.add(reader);
                reader.start();
                inBackground(() -> dismissAtEnd(socket, reader));
            } catch (IOException e) {
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    /** A reader has nothing to say, but reading is what notices that it has left an idle link. */
    private void dismissAtEnd(SocketChannel socket, BufferedCapture reader) {
        ByteBuffer ignored = ByteBuffer.allocate(256);
        try {
            while (socket.read(ignored.clear()) >= 0) {}
        } catch (IOException e) {
            // It has left all the same.
        }
        dismiss(reader);
    }

    private synchronized void dismiss(BufferedCapture reader) {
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
