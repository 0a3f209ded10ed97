package dev.fadewire.bridge.internal.proxy;

import dev.fadewire.bridge.internal.endpoint.EndpointContext;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.LinkType;
import java.io.IOException;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** The proxy's end B, where each client has a socket of its own to the target. */
final class TargetEnd extends ProxyEnd {
    TargetEnd(Clients clients, EndpointContext context) {
        super(clients, context);
        try {
            clients.connectToTarget(context.loop()).close(); // this sends nothing, but finds the route
        } catch (IOException e) {
            throw new InputException("cannot reach " + describe() + ": " + Failures.reason(e)
                    + ". Check the address, and the route to it.");
        }
    }

    @Override
    public CompletableFuture<?> start(Ingress ingress) {
        clients.onAdded(client -> client.toTarget.watch(() -> readBatch(client, ingress)));
        return AT_ONCE;
    }

    @Override
    boolean forward(Client client, ByteBuffer datagram) throws IOException {
        try {
            return client.toTarget.send(datagram, clients.spec().target());
        } catch (
                PortUnreachableException
                        e) { // the answer to an earlier datagram, which has kept this one from being sent
            warnOfNoListener();
            return client.toTarget.send(datagram, clients.spec().target());
        }
    }

    @Override
    public long droppedByKernel() {
        return clients.droppedByKernel();
    }

    @Override
    public String describe() {
        return Addresses.format(clients.spec().target());
    }

    @Override
    public void close() {
        clients.close();
    }

    private void readBatch(Client client, Ingress ingress) {
        try {
            for (int count = 0;
                    count < BATCH && client.toTarget.receive(buffer.clear().position(Client.HEADROOM)) != null;
                    count++) {
                int length = buffer.position() - Client.HEADROOM;
                if (length <= client.longestDatagram()) {
                    ingress.receive(LinkType.RAW_IP, client.toPacket(buffer, false), client);
                } else {
                    ingress.countUndeliverable();
                    warnOnce(
                            "too long",
                            () -> "a reply of " + length + " bytes from " + describe()
                                    + " does not fit its client's IPv4, and counts as undeliverable. Send shorter datagrams.");
                }
            }
        } catch (PortUnreachableException e) {
            warnOfNoListener();
        } catch (IOException e) {
            String reason = Failures.reason(e);
            warnOnce(
                    "unreachable",
                    () -> "a datagram has not reached " + describe() + " (" + reason
                            + "), although it counts as delivered. Check the route, the firewall and the path's MTU.");
        }
        ingress.endBatch();
    }

    private void warnOfNoListener() {
        warnOnce(
                "nobody listens",
                () -> "nothing listens at the target, " + describe()
                        + ", so datagrams for it are lost although they count as delivered. Start the server there, or correct the address.");
    }
}
