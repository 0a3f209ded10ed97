package dev.fadewire.cli.internal.rootless;

import dev.fadewire.nativestubs.internal.NetworkNamespace;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Sends a byte through each relay, from the gateway's loopback to the host's, before the link starts. The first real
 * connection would otherwise wait for Java to load the code, and look slower than the link.
 */
final class RelayWarmUp implements HeldFrame {
    private static final int TIMEOUT_MILLIS = 1000;
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(NetUtil.LOCALHOST4, 0);
    private static final InetSocketAddress DISCARD_PORT = new InetSocketAddress(NetUtil.LOCALHOST4, 9);

    private final CompletableFuture<Boolean> delivered = new CompletableFuture<>();

    private RelayWarmUp() {}

    static void run(NetworkNamespace gateway, TcpRelay tcp, UdpRelay udp) {
        try {
            new RelayWarmUp().connect(gateway, tcp);
            new RelayWarmUp().sendDatagram(gateway, udp);
        } catch (IOException e) {
            // Then the first connection is slower, and no more.
        }
    }

    @Override
    public void deliver() {
        delivered.complete(true);
    }

    @Override
    public void discard() {}

    private void connect(NetworkNamespace gateway, TcpRelay tcp) throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, NetUtil.LOCALHOST4);
                Socket client = gateway.call(() -> SocketChannel.open().socket())) {
            server.setSoTimeout(TIMEOUT_MILLIS);
            client.bind(ANY_PORT);
            tcp.holdsSyn(
                    flowFrom(client.getLocalSocketAddress()),
                    0,
                    (InetSocketAddress) server.getLocalSocketAddress(),
                    this);
            try (Socket accepted = server.accept()) {
                accepted.setSoTimeout(TIMEOUT_MILLIS);
                delivered
                        .completeOnTimeout(false, TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                        .join();
                client.connect(DISCARD_PORT, TIMEOUT_MILLIS);
                client.getOutputStream().write(0);
                client.shutdownOutput();
                accepted.getInputStream().readAllBytes();
            }
        }
    }

    private void sendDatagram(NetworkNamespace gateway, UdpRelay udp) throws IOException {
        try (DatagramSocket server = new DatagramSocket(ANY_PORT);
                DatagramSocket client = gateway.call(() -> new DatagramSocket(ANY_PORT))) {
            server.setSoTimeout(TIMEOUT_MILLIS);
            udp.open(
                    flowFrom(client.getLocalSocketAddress()), (InetSocketAddress) server.getLocalSocketAddress(), this);
            DatagramPacket datagram = new DatagramPacket(new byte[1], 1, DISCARD_PORT);
            client.send(datagram);
            server.receive(datagram);
        }
    }

    private static Flow flowFrom(SocketAddress client) {
        return Flow.of((InetSocketAddress) client, DISCARD_PORT);
    }
}
