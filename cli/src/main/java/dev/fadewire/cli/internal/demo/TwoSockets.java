package dev.fadewire.cli.internal.demo;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.io.IOException;
import java.io.PrintStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Two loopback sockets that play hosts: they exchange pings as whole Ethernet frames. It needs no privilege. */
public final class TwoSockets implements DemoHosts {
    private static final int IP_HEADER_BYTES = 20;
    private static final int LONGEST_FRAME = 2048;

    private final Host a;
    private final Host b;
    private final Emulation link;
    private final Resources resources;

    private TwoSockets(Host a, Host b, Emulation link, Resources resources) {
        this.a = a;
        this.b = b;
        this.link = link;
        this.resources = resources;
    }

    public static TwoSockets open(Plan plan, List<CaptureRequest> captures, Consumer<String> warnings)
            throws IOException {
        try (Resources resources = new Resources()) {
            Host a = new Host(1, 2, resources.add(new DatagramSocket(Addresses.inet("0"))));
            Host b = new Host(2, 1, resources.add(new DatagramSocket(Addresses.inet("0"))));
            Emulation link = resources.add(Emulation.start(
                    List.of(new Wiring(plan, List.of(a.endpoint(), b.endpoint()))),
                    ClockMode.REAL_TIME,
                    captures,
                    warnings));
            return new TwoSockets(a, b, link, resources.transfer());
        }
    }

    @Override
    public Emulation link() {
        return link;
    }

    @Override
    public void sendTraffic(PrintStream out, BooleanSupplier shouldStop) throws IOException {
        Thread responder = new Thread(this::answerUntilClosed, "fadewire-demo-responder");
        responder.setDaemon(true);
        responder.start();
        Pings.run(a, out, shouldStop);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private void answerUntilClosed() {
        try {
            while (true) {
                Optional<ByteBuffer> request = b.receive(0)
                        .map(Pings::payloadOf)
                        .filter(icmp -> InternetChecksum.of(icmp, 0, icmp.limit()) == 0);
                if (request.isPresent()) {
                    b.send(Pings.seal(request.get(), Pings.ECHO_REPLY));
                }
            }
        } catch (IOException closed) {
            // That is how the demo ends.
        }
    }

    /** Host N has the addresses 02:00:00:00:00:0N and 192.0.2.N. */
    private record Host(int number, int otherNumber, DatagramSocket socket) implements Pings.Route {
        /** An end of the link that talks to this host, whose socket is then connected to it. */
        Endpoint.Opener endpoint() {
            return context -> {
                Endpoint end =
                        Endpoints.parse("udp:0,peer=" + socket.getLocalPort()).open(context);
                socket.connect(
                        Addresses.inet(Spec.parseWithSubject(end.describe()).subject()));
                return end;
            };
        }

        @Override
        public void send(byte[] icmp) throws IOException {
            int length = IP_HEADER_BYTES + icmp.length;
            ByteBuffer ip = ByteBuffer.allocate(length)
                    .putInt(0x4500_0000 | length) // version 4, and a header of 5 words
                    .putInt(0x0000_4000) // do not fragment
                    .putInt(0x4001_0000) // 64 hops, ICMP
                    .putInt(0xc000_0200 | number)
                    .putInt(0xc000_0200 | otherNumber)
                    .put(icmp);
            ip.putShort(10, (short) InternetChecksum.of(ip, 0, IP_HEADER_BYTES));
            byte[] frame = new EthernetFrame(mac(otherNumber), mac(number), List.of(), EthernetFrame.IPV4, ip.flip())
                    .toBytes();
            socket.send(new DatagramPacket(frame, frame.length));
        }

        @Override
        public Optional<ByteBuffer> receive(int timeoutMillis) throws IOException {
            DatagramPacket datagram = new DatagramPacket(new byte[LONGEST_FRAME], LONGEST_FRAME);
            socket.setSoTimeout(timeoutMillis);
            try {
                socket.receive(datagram);
            } catch (SocketTimeoutException e) {
                return Optional.empty();
            }
            return Optional.of(Bytes.from(
                    ByteBuffer.wrap(datagram.getData(), 0, datagram.getLength()), EthernetFrame.HEADER_BYTES));
        }

        private static MacAddress mac(int number) {
            return new MacAddress(0x0200_0000_0000L | number);
        }
    }
}
