package dev.fadewire.cli.internal.rootless;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.EndpointContext;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;

/**
 * The gateway's TAP. It shows the relays each frame that starts something, before the gateway's kernel sees it. That
 * kernel then accepts a connection or answers a ping only if the real destination has done so.
 */
final class GatewayEndpoint implements Endpoint {
    private static final int ICMP = 1;
    private static final int ICMPV6 = 58;
    private static final int ECHO_REQUEST = 8;
    private static final int ECHO_REQUEST_V6 = 128;
    private static final int SYN = 0x02;
    private static final int SYN_RST_AND_ACK = 0x16;
    private static final int TCP_BYTES = 20;
    private static final int UDP_OR_ICMP_BYTES = 8;

    private final Endpoint tap;
    private final Gateway gateway;
    private final EndpointContext context;
    private final TcpRelay tcp;
    private final UdpRelay udp;
    private final PingRelay pings;
    private final NetworkView view = new NetworkView();
    private final Flow flow = new Flow();
    private boolean isClosed;

    GatewayEndpoint(Endpoint tap, Gateway gateway, EndpointContext context) throws IOException {
        this.tap = tap;
        this.gateway = gateway;
        this.context = context;
        BiConsumer<String, String> warnOnce =
                (cause, message) -> context.warningLog().warnOnce(cause, gateway, () -> message);
        tcp = new TcpRelay(gateway.namespace(), warnOnce);
        udp = new UdpRelay(gateway.namespace(), warnOnce);
        pings = new PingRelay(warnOnce);
        RelayWarmUp.run(gateway.namespace(), tcp, udp);
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        return holds(packet, dueNanos, origin) || tap.send(packet, dueNanos, origin);
    }

    @Override
    public CompletableFuture<?> start(Ingress ingress) {
        return tap.start(ingress);
    }

    @Override
    public int linkType() {
        return tap.linkType();
    }

    @Override
    public boolean takesOffload() {
        return tap.takesOffload();
    }

    @Override
    public ReceiverKind receiverKind() {
        return tap.receiverKind();
    }

    @Override
    public boolean setCarrier(boolean isOn) {
        return tap.setCarrier(isOn);
    }

    @Override
    public long droppedByKernel() {
        return tap.droppedByKernel();
    }

    @Override
    public Optional<Attachment> attachment() {
        return tap.attachment();
    }

    @Override
    public String describe() {
        return tap.describe();
    }

    @Override
    public void close() throws IOException {
        isClosed = true;
        try (tap) {
            tcp.close();
            udp.close();
        }
    }

    /** Returns whether a relay has taken the frame, which then must not reach the kernel yet. */
    private boolean holds(Packet packet, long dueNanos, Counters origin) {
        ByteBuffer frame = packet.frame();
        if (frame.limit() < EthernetFrame.HEADER_BYTES) {
            return false;
        }
        int at = view.wrap(frame, EthernetFrame.HEADER_BYTES, Bytes.u16(frame, EthernetFrame.HEADER_BYTES - 2))
                .transportOffset();
        int protocol = view.protocol();
        if (at == NetworkView.NONE
                || at + (protocol == NetworkView.TCP ? TCP_BYTES : UDP_OR_ICMP_BYTES) > frame.limit()) {
            return false;
        }
        if (protocol == NetworkView.TCP) {
            return (frame.get(at + 13) & SYN_RST_AND_ACK) == SYN && holdsSyn(packet, at, dueNanos, origin);
        }
        if (protocol == NetworkView.UDP) {
            Optional<InetSocketAddress> target =
                    udp.knows(readFlow(frame)) ? Optional.empty() : gateway.targetOf(flow.destination());
            if (target.isPresent()) {
                udp.open(flow.copy(), target.get(), hold(packet, dueNanos, origin));
            }
            return false;
        }
        if (protocol == (view.isIpv4() ? ICMP : ICMPV6)) {
            return Bytes.u8(frame, at) == (view.isIpv4() ? ECHO_REQUEST : ECHO_REQUEST_V6)
                    && holdsPing(packet, at, dueNanos, origin);
        }
        if (isIntact(frame, at)
                && gateway.targetOf(readFlow(frame).destination()).isPresent()) {
            context.warningLog()
                    .warnOnce(
                            "protocol",
                            gateway,
                            () -> "without root, only TCP, UDP and pings reach the host, and IP protocol " + protocol
                                    + " does not. Run this with sudo.");
        }
        return false;
    }

    private boolean holdsSyn(Packet packet, int at, long dueNanos, Counters origin) {
        ByteBuffer frame = packet.frame();
        Optional<InetSocketAddress> target = gateway.targetOf(readFlow(frame).destination());
        if (target.isEmpty() || !isIntact(frame, at)) {
            return false;
        }
        HeldFrame syn = hold(packet, dueNanos, origin);
        return tcp.holdsSyn(flow.copy(), frame.getInt(at + 4), target.get(), syn);
    }

    private boolean holdsPing(Packet packet, int at, long dueNanos, Counters origin) {
        ByteBuffer frame = packet.frame();
        flow.read(frame, view, Bytes.u16(frame, at + 4), 0);
        if (gateway.isHost(flow.destination().getAddress())
                || gateway.targetOf(flow.destination()).isEmpty()
                || !isIntact(frame, at)) {
            return false;
        }
        pings.ask(flow.copy(), Bytes.toArray(frame.slice(at, frame.limit() - at)), hold(packet, dueNanos, origin));
        return true;
    }

    private Flow readFlow(ByteBuffer frame) {
        return flow.read(frame, view, Math.max(0, view.port(true)), Math.max(0, view.port(false)));
    }

    /**
     * Whether the checksums hold. The link may have damaged an address or a port, and the host must not call on a stranger
     * for that. A checksum that is left to offload has the sum of the pseudo-header.
     */
    private boolean isIntact(ByteBuffer frame, int transport) {
        int ip = view.offset();
        if (view.isIpv4() && InternetChecksum.of(frame, ip, transport) != 0) {
            return false;
        }
        if (view.isFragment() || (view.protocol() != NetworkView.TCP && view.protocol() != ICMPV6)) {
            return true;
        }
        int pseudoSum = view.pseudoSum(frame.limit() - transport);
        return InternetChecksum.of(frame, transport, frame.limit()) == pseudoSum % 0xffff
                || (view.protocol() == NetworkView.TCP && Bytes.u16(frame, transport + 16) == pseudoSum);
    }

    private HeldFrame hold(Packet packet, long dueNanos, Counters origin) {
        packet.retain();
        return new HeldFrame() {
            @Override
            public void deliver() {
                onLoop(() -> {
                    tap.send(packet, dueNanos, origin);
                    context.deviceCalls().flush();
                    packet.release();
                });
            }

            @Override
            public void discard() {
                onLoop(packet::release);
            }
        };
    }

    private void onLoop(Runnable work) {
        try {
            context.loop().executor().execute(() -> context.loop().guard(isClosed ? () -> {} : work));
        } catch (RejectedExecutionException e) {
            // The run has ended.
        }
    }
}
