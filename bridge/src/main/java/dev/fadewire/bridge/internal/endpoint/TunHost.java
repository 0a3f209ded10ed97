package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.Tap;
import dev.fadewire.bridge.internal.relay.IpHost;
import java.io.IOException;
import java.util.List;

/** Asks the kernel about the host of a TUN. */
record TunHost(Tap tun) implements IpHost {
    /** Asks each question once, so that the first packet does not wait for classes to load. */
    static TunHost of(Tap tun) {
        TunHost host = new TunHost(tun);
        host.addresses().forEach(host::nextHop);
        return host;
    }

    @Override
    public List<byte[]> addresses() {
        try {
            return tun.addresses().stream()
                    .map(own -> own.address().getAddress())
                    .toList();
        } catch (IOException deleted) {
            return List.of();
        }
    }

    @Override
    public byte[] nextHop(byte[] destination) {
        try {
            return tun.nextHop(destination);
        } catch (IOException noRoute) {
            return destination;
        }
    }
}
