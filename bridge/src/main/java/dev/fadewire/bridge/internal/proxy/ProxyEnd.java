package dev.fadewire.bridge.internal.proxy;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.EndpointContext;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.serializers.LinkType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** What the two ends of the proxy share: each sends the datagrams in the link's packets, and says why one is lost. */
abstract class ProxyEnd implements Endpoint {
    final Clients clients;
    final EndpointContext context;
    final ByteBuffer buffer = Client.newBuffer();

    ProxyEnd(Clients clients, EndpointContext context) {
        this.clients = clients;
        this.context = context;
    }

    /** Sends a datagram on, and returns false if the socket's buffer is full. */
    abstract boolean forward(Client client, ByteBuffer datagram) throws IOException;

    @Override
    public final int linkType() {
        return LinkType.RAW_IP;
    }

    @Override
    public final boolean send(Packet packet, long dueNanos, Counters origin) {
        Client client = (Client) requireNonNull(packet.note());
        ByteBuffer datagram = client.toDatagram(packet);
        int length = datagram.remaining();
        try {
            if (forward(client, datagram)) {
                return true;
            }
            context.warnUndeliverable(
                    "socket full",
                    this,
                    () ->
                            "the socket's send buffer is full, since the real path is slower than the link. Set a --rate that it can carry.");
        } catch (IOException e) {
            String reason = Failures.reason(e);
            context.warnUndeliverable(
                    reason,
                    this,
                    () -> "its " + length + " bytes could not be sent (" + reason + "). "
                            + (reason.contains("too long")
                                    ? "Send shorter datagrams."
                                    : "Check the route and the firewall."));
        }
        return false;
    }

    final void warnOnce(String cause, Supplier<String> sentences) {
        context.warningLog().warnOnce(cause, this, sentences);
    }
}
