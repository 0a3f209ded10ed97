package dev.fadewire.cli.support;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Arrays;

/** A loopback socket that plays the program at one end of a link. */
public final class Peer implements AutoCloseable {
    private final DatagramSocket socket;

    public Peer() throws IOException {
        socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        socket.setReceiveBufferSize(4 << 20);
        socket.setSoTimeout(20_000);
    }

    /** A TCP port that was free a moment ago. */
    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** An endpoint on a free port that sends to this peer. */
    public String endpoint() {
        return "udp:0,peer=" + socket.getLocalPort();
    }

    /** Aims at the first or second UDP port of a ready line. */
    public Peer aimAt(Running link, int index) {
        int port = InProcess.portIn(
                link.err().substring(link.err().indexOf("udp:", link.err().indexOf("ready "))), index);
        socket.connect(InetAddress.getLoopbackAddress(), port);
        return this;
    }

    public void send(byte[] frame) throws IOException {
        socket.send(new DatagramPacket(frame, frame.length));
    }

    /** Sends a frame, and says whether the other peer gets it soon. */
    public boolean reaches(Peer other, byte[] frame) {
        try {
            send(frame);
            other.socket.setSoTimeout(200);
            return Arrays.equals(other.receive(), frame);
        } catch (IOException e) {
            return false;
        }
    }

    public byte[] receive() throws IOException {
        DatagramPacket datagram = new DatagramPacket(new byte[65_536], 65_536);
        socket.receive(datagram);
        return Arrays.copyOf(datagram.getData(), datagram.getLength());
    }

    @Override
    public void close() {
        socket.close();
    }
}
