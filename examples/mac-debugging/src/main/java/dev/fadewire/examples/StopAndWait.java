package dev.fadewire.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.OptionalInt;

/** The smallest MAC: send a frame, wait for its ACK, and send it again if none comes. Its arguments are a link's two ports. */
public final class StopAndWait {
    private static final MacAddress SENDER = MacAddress.of("02:00:00:00:00:01");
    private static final MacAddress RECEIVER = MacAddress.of("02:00:00:00:00:02");
    private static final int FRAMES = 50;
    private static final int MOST_TRIES = 7;
    private static final int ACK_TIMEOUT_MILLIS = 100;
    private static final int DATA_MBIT = 54;
    private static final int ACK_MBIT = 24;
    private static final int SIFS_AND_ACK_MICROS = 10 + 34;
    private static final int EXPERIMENTAL_ETHER_TYPE = 0x88b5;

    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private int retries;
    private volatile int duplicates;

    /** A radio is a socket. Its first frame tells the link where it is. */
    private StopAndWait(String port, MacAddress address) throws IOException {
        socket.connect(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
        transmit(
                Dot11Frame.builder(FrameKind.NULL)
                        .receiver(MacAddress.BROADCAST)
                        .transmitter(address),
                1);
    }

    public static void main(String[] ports) throws IOException {
        StopAndWait receiver = new StopAndWait(ports[1], RECEIVER);
        Thread listening = new Thread(receiver::acknowledgeAll);
        listening.setDaemon(true);
        listening.start();

        StopAndWait sender = new StopAndWait(ports[0], SENDER);
        int acknowledged = 0;
        for (int sequence = 0; sequence < FRAMES; sequence++) {
            acknowledged += sender.deliver(sequence) ? 1 : 0;
        }
        System.out.printf(
                "%d of %d frames acknowledged, with %d retries. The receiver threw away %d duplicates.%n",
                acknowledged, FRAMES, sender.retries, receiver.duplicates);
        System.exit(acknowledged == FRAMES ? 0 : 1);
    }

    private boolean deliver(int sequence) throws IOException {
        Dot11Builder data = Dot11Frame.builder(FrameKind.DATA)
                .receiver(RECEIVER)
                .transmitter(SENDER)
                .durationId(SIFS_AND_ACK_MICROS)
                .sequence(sequence)
                .append(Snap.of(
                        EXPERIMENTAL_ETHER_TYPE, US_ASCII.encode(String.format("%-1000s", "frame " + sequence))));
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            retries += tries > 0 ? 1 : 0;
            transmit(data.flag(FrameFlag.RETRY, tries > 0), DATA_MBIT);
            try {
                await(FrameKind.ACK, ACK_TIMEOUT_MILLIS);
                return true;
            } catch (SocketTimeoutException e) {
                // The frame or its ACK was lost. The sender cannot tell which, but Wireshark can.
            }
        }
        return false;
    }

    private void acknowledgeAll() {
        OptionalInt last = OptionalInt.empty();
        int seenTwice = 0;
        try {
            while (true) {
                Dot11Frame data = await(FrameKind.DATA, 0);
                seenTwice += data.has(FrameFlag.RETRY) && data.sequence().equals(last) ? 1 : 0;
                duplicates = seenTwice;
                last = data.sequence();
                transmit(
                        Dot11Frame.builder(FrameKind.ACK)
                                .receiver(data.transmitter().orElseThrow()),
                        ACK_MBIT);
            }
        } catch (IOException e) {
            System.err.println("the receiver has stopped: " + e.getMessage());
        }
    }

    /** The radiotap header asks the channel for a rate. */
    private void transmit(Dot11Builder frame, int mbit) throws IOException {
        ByteBuffer out = ByteBuffer.wrap(new byte[2048]);
        Radiotap.builder().set(RadiotapField.RATE, 2L * mbit).writeTo(out);
        frame.writeTo(out);
        socket.send(new DatagramPacket(out.array(), out.position()));
    }

    private Dot11Frame await(FrameKind kind, int timeoutMillis) throws IOException {
        socket.setSoTimeout(timeoutMillis);
        while (true) {
            DatagramPacket datagram = new DatagramPacket(new byte[2048], 2048);
            socket.receive(datagram);
            ByteBuffer bytes = ByteBuffer.wrap(datagram.getData(), 0, datagram.getLength());
            Dot11Frame frame =
                    RadioFrame.find(LinkType.RADIOTAP, bytes).orElseThrow().frame();
            if (frame.is(kind)) {
                return frame;
            }
        }
    }
}
