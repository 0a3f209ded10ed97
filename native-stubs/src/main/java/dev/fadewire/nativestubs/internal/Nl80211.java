package dev.fadewire.nativestubs.internal;

import java.io.IOException;
import java.util.Optional;

/** Asks Linux's wireless stack about an interface. */
public final class Nl80211 {
    private static final int CONTROLLER = 16;
    private static final int GET_FAMILY = 3;
    private static final int FAMILY_ID = 1;
    private static final int FAMILY_NAME = 2;
    private static final int FIXED_BYTES = 4;
    private static final int GET_INTERFACE = 5;
    private static final int WIPHY = 1;
    private static final int IFINDEX = 3;
    private static final int WIPHY_FREQ = 38;

    /**
     * A wireless card, which may have several interfaces.
     *
     * @param number its index, as in {@code phy#0}
     * @param megahertz the frequency of its channel, or 0 if it is on none
     */
    public record Wiphy(int number, int megahertz) {}

    private Nl80211() {}

    /**
     * Returns the interface's card, or nothing if the interface is not wireless or the kernel has no wireless stack.
     */
    public static Optional<Wiphy> radioOf(NetworkNamespace namespace, NetDevice device) throws IOException {
        try (NetlinkSocket socket = NetlinkSocket.open(namespace, NetlinkSocket.GENERIC)) {
            begin(socket, CONTROLLER, GET_FAMILY);
            socket.attribute(FAMILY_NAME, "nl80211");
            begin(socket, ask(socket).number(FAMILY_ID, 0), GET_INTERFACE);
            socket.attribute(IFINDEX, device.index());
            NetlinkAttributes found = ask(socket);
            return Optional.of(new Wiphy(found.number(WIPHY, 0), found.number(WIPHY_FREQ, 0)));
        } catch (OsException notWireless) {
            return Optional.empty();
        }
    }

    private static void begin(NetlinkSocket socket, int family, int command) {
        socket.begin(family, 0).put(new byte[] {(byte) command, 1, 0, 0});
    }

    private static NetlinkAttributes ask(NetlinkSocket socket) throws OsException {
        return new NetlinkAttributes(socket.ask("ask the wireless stack"), FIXED_BYTES);
    }
}
