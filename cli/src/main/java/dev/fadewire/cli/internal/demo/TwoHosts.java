package dev.fadewire.cli.internal.demo;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.TapEndpoint;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.nativestubs.internal.IcmpSocket;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.TapDevice;
import java.io.IOException;
import java.io.PrintStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Two hosts in network namespaces of their own, joined by TAPs. The namespaces are unnamed, so they vanish with the
 * process.
 */
public final class TwoHosts implements DemoHosts {
    private static final InterfaceAddress ADDRESS_A = Addresses.cidr("192.0.2.1/24");
    private static final InterfaceAddress ADDRESS_B = Addresses.cidr("192.0.2.2/24");

    private final NetworkNamespace hostA;
    private final NetworkNamespace hostB;
    private final Emulation link;
    private final Resources resources;

    private TwoHosts(NetworkNamespace hostA, NetworkNamespace hostB, Emulation link, Resources resources) {
        this.hostA = hostA;
        this.hostB = hostB;
        this.link = link;
        this.resources = resources;
    }

    /** Throws {@link OsException} where this process may not make such hosts. */
    public static TwoHosts open(Plan plan, List<CaptureRequest> captures, Consumer<String> warnings)
            throws IOException {
        try (Resources resources = new Resources()) {
            NetworkNamespace hostA = NetworkNamespace.create();
            resources.onClose(hostA::close);
            NetworkNamespace hostB = NetworkNamespace.create();
            resources.onClose(hostB::close);
            TapDevice.open(hostA, "probe").close(); // a container may allow namespaces and still have no TUN device
            Emulation link = resources.add(Emulation.start(
                    List.of(new Wiring(
                            plan, List.of(tap("host-a", hostA, ADDRESS_A), tap("host-b", hostB, ADDRESS_B)))),
                    ClockMode.REAL_TIME,
                    captures,
                    warnings));
            return new TwoHosts(hostA, hostB, link, resources.transfer());
        }
    }

    @Override
    public Emulation link() {
        return link;
    }

    @Override
    public void sendTraffic(PrintStream out, BooleanSupplier shouldStop) throws IOException {
        out.println("Two hosts, " + ADDRESS_A.address().getHostAddress() + " and "
                + ADDRESS_B.address().getHostAddress() + ", each in a network namespace of its own.");
        try (IcmpSocket socket = IcmpSocket.open(hostA, ADDRESS_B.address())) {
            Pings.run(routeThrough(socket), out, shouldStop);
        }
        if (shouldStop.getAsBoolean()) {
            return;
        }
        try (ServerSocket server = hostB.call(() -> new ServerSocket(0, 1, ADDRESS_B.address()));
                Socket client = hostA.call(() -> SocketChannel.open().socket())) {
            Transfer.run(client, server, out, shouldStop);
        }
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private static Endpoint.Opener tap(String name, NetworkNamespace host, InterfaceAddress address) {
        return TapEndpoint.opener(InterfaceName.parse(name), host, true, List.of(address), Tap.Preparation.NONE);
    }

    private static Pings.Route routeThrough(IcmpSocket socket) {
        return new Pings.Route() {
            @Override
            public void send(byte[] icmp) {
                socket.send(icmp); // a request that the kernel refuses counts as unanswered
            }

            @Override
            public Optional<ByteBuffer> receive(int timeoutMillis) {
                return socket.receive(timeoutMillis);
            }
        };
    }
}
