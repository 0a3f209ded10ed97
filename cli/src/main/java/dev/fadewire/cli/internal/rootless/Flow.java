package dev.fadewire.cli.internal.rootless;

import dev.fadewire.nativestubs.internal.InterfaceAddress;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The addresses and ports of a packet, as a map's key. One instance is filled again for each packet, so that a look-up
 * allocates nothing. A map must hold a {@link #copy}.
 */
final class Flow {
    private final byte[] addresses = new byte[32];
    private int addressBytes;
    private int sourcePort;
    private int destinationPort;

    static Flow of(InetSocketAddress source, InetSocketAddress destination) {
        Flow flow = new Flow();
        flow.addressBytes = source.getAddress().getAddress().length;
        ByteBuffer.wrap(flow.addresses)
                .put(source.getAddress().getAddress())
                .put(destination.getAddress().getAddress());
        flow.sourcePort = source.getPort();
        flow.destinationPort = destination.getPort();
        return flow;
    }

    Flow read(ByteBuffer frame, NetworkView view, int source, int destination) {
        addressBytes = view.isIpv4() ? 4 : 16;
        Arrays.fill(addresses, (byte) 0);
        frame.get(view.offset() + (view.isIpv4() ? 12 : 8), addresses, 0, 2 * addressBytes);
        sourcePort = source;
        destinationPort = destination;
        return this;
    }

    Flow copy() {
        return of(source(), destination());
    }

    InetSocketAddress source() {
        return address(0, sourcePort);
    }

    InetSocketAddress destination() {
        return address(addressBytes, destinationPort);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Flow flow
                && sourcePort == flow.sourcePort
                && destinationPort == flow.destinationPort
                && addressBytes == flow.addressBytes
                && Arrays.equals(addresses, flow.addresses);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(addresses) + (sourcePort << 16 | destinationPort);
    }

    private InetSocketAddress address(int at, int port) {
        return new InetSocketAddress(
                InterfaceAddress.of(Arrays.copyOfRange(addresses, at, at + addressBytes), 0)
                        .address(),
                port);
    }
}
