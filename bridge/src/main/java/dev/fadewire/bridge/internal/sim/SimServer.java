package dev.fadewire.bridge.internal.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Sockets;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One address on which simulators connect, and the rules for letting them in. */
final class SimServer implements Closeable {
    /** Connections that have not said HELLO yet each hold a buffer. */
    private static final int MOST_AWAITING_HELLO = 64;

    private final Sockets.Listener listener;
    private final Map<String, SimStation> stations = new LinkedHashMap<>();
    private final Set<Session> sessions = new LinkedHashSet<>();
    private String token = "";
    private @Nullable TimeSync timeSync;

    SimServer(Loop loop, SocketAddress address, Consumer<String> warnings) throws IOException {
        listener = new Sockets(loop, address).listen(() -> new Session(loop, this, warnings));
    }

    void add(SimStation station, String stationToken) {
        if (!token.isEmpty() && !stationToken.isEmpty() && !token.equals(stationToken)) {
            throw new InputException("this address has another token already. Give both ends the same.");
        }
        token = token.isEmpty() ? stationToken : token;
        stations.put(station.name(), station);
    }

    String address() {
        return Addresses.format(listener.address());
    }

    void start(TimeSync newTimeSync) {
        timeSync = newTimeSync;
        listener.start();
    }

    TimeSync timeSync() {
        return requireNonNull(timeSync);
    }

    /** Says whether there is room for one more connection. */
    boolean admit(Session session) {
        return sessions.size() < stations.size() + MOST_AWAITING_HELLO && sessions.add(session);
    }

    void forget(Session session) {
        sessions.remove(session);
    }

    /** The stations that a HELLO claims, in its order, if it may have them. */
    List<SimStation> check(Message.Hello hello) throws FormatException {
        if (!token.isEmpty() && !MessageDigest.isEqual(hello.token().getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new FormatException("has a wrong token, or none; set FADEWIRE_TOKEN to the one that Fadewire has");
        }
        if (hello.clock() != Message.ANY_CLOCK
                && hello.clock() != timeSync().mode().code()) {
            throw new FormatException("wants another clock than this run's; change that, or Fadewire's --clock "
                    + timeSync().mode().word());
        }
        if (hello.claims().isEmpty()) {
            throw new FormatException("claims no station; " + listStations());
        }
        Map<SimStation, Message.Claim> claims = new LinkedHashMap<>();
        for (Message.Claim claim : hello.claims()) {
            checkLinkType(claim.linkType());
            if (claims.put(find(claim.station()), claim) != null) {
                throw new FormatException("claims the station '" + claim.station() + "' twice");
            }
        }
        for (Map.Entry<SimStation, Message.Claim> each : claims.entrySet()) {
            if (each.getValue().asksFates()
                    && each.getKey()
                            .opposite()
                            .map(claims::get)
                            .filter(Message.Claim::asksFates)
                            .isEmpty()) {
                throw new FormatException(
                        "asks fates for the station '" + each.getKey().name()
                                + "', and must then do so for the other end of its link too; shared air gives no fates");
            }
        }
        return List.copyOf(claims.keySet());
    }

    static void checkLinkType(int linkType) throws FormatException {
        if (linkType != LinkType.ETHERNET && linkType != LinkType.DOT11 && linkType != LinkType.RADIOTAP) {
            throw new FormatException("names the unknown kind of frame " + linkType + "; use 1, 105 or 127");
        }
    }

    @Override
    public void close() throws IOException {
        List.copyOf(sessions).forEach(session -> session.dismiss("Fadewire was stopped"));
        listener.close();
    }

    private SimStation find(String name) throws FormatException {
        SimStation station = stations.get(name);
        if (station == null) {
            throw new FormatException("claims the unknown station '" + name + "'; " + listStations());
        }
        if (station.session().isPresent()) {
            throw new FormatException(
                    "claims a station that " + station.session().get().name() + " has claimed already");
        }
        if (timeSync().hasBeenClaimed(station)) {
            throw new FormatException(
                    "claims the station '" + name + "', whose simulator has left this lockstep run; start a new run");
        }
        return station;
    }

    private String listStations() {
        return "this address has: " + String.join(", ", stations.keySet());
    }
}
