package dev.fadewire.cli.internal.shell;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.serializers.internal.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.ProtocolFamily;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;

/**
 * Passes DNS queries from one port on to another, within one namespace, and the answers back. Each query or connection has a
 * socket and a thread of its own, since a socket must be opened by a thread inside the namespace.
 */
final class QueryRelay implements Closeable {
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MOST_AT_ONCE = 1024;
    private static final int LONGEST_DATAGRAM = 1 << 16;

    enum Transport {
        UDP,
        TCP
    }

    /** Work on sockets, which ends when one of them fails. */
    private interface Exchange {
        void run() throws IOException;
    }

    private final NetworkNamespace namespace;
    private final Predicate<InetAddress> isClient;
    private final InetSocketAddress server;
    private final NetworkChannel listener;
    private final InetSocketAddress address;

    /** A client beyond these waits in the kernel's queue. */
    private final Semaphore room = new Semaphore(MOST_AT_ONCE);

    QueryRelay(
            Transport transport,
            NetworkNamespace namespace,
            InetSocketAddress local,
            Predicate<InetAddress> isClient,
            InetSocketAddress server)
            throws IOException {
        this.namespace = namespace;
        this.isClient = isClient;
        this.server = server;
        ProtocolFamily family = Addresses.familyOf(local);
        listener = namespace.call(
                () -> transport == Transport.UDP ? DatagramChannel.open(family) : ServerSocketChannel.open(family));
        try {
            address = (InetSocketAddress) listener.bind(local).getLocalAddress();
        } catch (IOException e) {
            listener.close();
            throw e;
        }
        inBackground(
                listener instanceof DatagramChannel datagrams
                        ? () -> serve(datagrams)
                        : () -> serve((ServerSocketChannel) listener));
    }

    InetSocketAddress address() {
        return address;
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void serve(DatagramChannel own) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(LONGEST_DATAGRAM);
        while (true) {
            InetSocketAddress client = (InetSocketAddress) own.receive(buffer.clear());
            byte[] query = Bytes.toArray(buffer.flip());
            if (isClient.test(client.getAddress())) {
                whenThereIsRoom(() -> own.send(ask(query), client));
            }
        }
    }

    private ByteBuffer ask(byte[] query) throws IOException {
        try (DatagramChannel onward = namespace.call(() -> DatagramChannel.open(Addresses.familyOf(server)))) {
            onward.connect(server).write(ByteBuffer.wrap(query));
            DatagramPacket answer = new DatagramPacket(new byte[LONGEST_DATAGRAM], LONGEST_DATAGRAM);
            onward.socket().setSoTimeout(TIMEOUT_MILLIS);
            onward.socket().receive(answer);
            return ByteBuffer.wrap(answer.getData(), 0, answer.getLength());
        } catch (PortUnreachableException nobody) {
            return refusalOf(query);
        }
    }

    /**
     * Turns a query into a REFUSED response. A resolver then fails at once if the server is down, as it would on the
     * host.
     */
    private static ByteBuffer refusalOf(byte[] query) {
        return query.length < 4
                ? ByteBuffer.wrap(query)
                : ByteBuffer.wrap(query).put(2, (byte) (query[2] | 0x80)).put(3, (byte) 5);
    }

    private void serve(ServerSocketChannel own) throws IOException {
        while (true) {
            Socket client = own.accept().socket();
            if (isClient.test(client.getInetAddress())) {
                whenThereIsRoom(() -> connect(client));
            } else {
                client.close();
            }
        }
    }

    private void connect(Socket client) throws IOException {
        try (client;
                Socket onward = namespace.call(
                        () -> SocketChannel.open(Addresses.familyOf(server)).socket())) {
            onward.connect(server, TIMEOUT_MILLIS);
            onward.setSoTimeout(TIMEOUT_MILLIS);
            inBackground(() -> {
                client.getInputStream().transferTo(onward.getOutputStream());
                onward.shutdownOutput();
            });
            onward.getInputStream().transferTo(client.getOutputStream());
        }
    }

    private void whenThereIsRoom(Exchange exchange) {
        room.acquireUninterruptibly();
        inBackground(() -> {
            try {
                exchange.run();
            } finally {
                room.release();
            }
        });
    }

    private static void inBackground(Exchange exchange) {
        Thread thread = new Thread(
                () -> {
                    try {
                        exchange.run();
                    } catch (IOException lostOrClosed) {
                        // The resolver asks again, as it does when the link has lost its query.
                    }
                },
                "fadewire-dns");
        thread.setDaemon(true);
        thread.start();
    }
}
