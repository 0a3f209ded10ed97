package dev.fadewire.bridge.internal.relay;

import java.util.List;

/** The host behind an end that has bare IP packets. An address has 4 or 16 bytes. */
public interface IpHost {
    /** A host of which nothing is known but the packets that it sends. */
    IpHost UNKNOWN = new IpHost() {};

    /** The addresses of its interface. */
    default List<byte[]> addresses() {
        return List.of();
    }

    /** The neighbour to which its routes send packets for this destination, which a bare packet does not show. */
    default byte[] nextHop(byte[] destination) {
        return destination;
    }
}
