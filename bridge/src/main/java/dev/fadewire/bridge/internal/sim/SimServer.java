package dev.fadewire.bridge.internal.sim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Sockets;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.FormatException;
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
final class SimServer implements SessionHost, Closeable {
    /** Connections that have not said HELLO yet each hold a buffer. */
    private static final int MOST_AWAITING_HELLO = 64;

    private final Sockets.Listener listener;
    private final Consumer<String> warnings;
    private final Map<String, SimStation> stations = new LinkedHashMap<>();
    private final Set<Session> sessions = new LinkedHashSet<>();
    private String token = "";
    private @Nullable TimeSync timeSync;

    SimServer(Loop loop, SocketAddress address, Consumer<String> warnings) throws IOException {
        this.warnings = warnings;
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

    @Override
    public boolean admit(Session session) {
        return sessions.size() < stations.size() + MOST_AWAITING_HELLO && sessions.add(session);
    }

    @Override
    public void checkHello(Hello hello) throws FormatException {
        if (!token.isEmpty() && !MessageDigest.isEqual(hello.token().getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new FormatException("has a wrong token, or none; set FADEWIRE_TOKEN to the one that Fadewire has");
        }
        hello.requireClock(
                timeSync().mode(),
                "change that, or Fadewire's --clock " + timeSync().mode().word());
        if (hello.optionCount() > 0 || hello.claims().stream().anyMatch(claim -> claim.role() == Hello.Role.PAIRS)) {
            throw new FormatException(
                    "brings options, or asks for the fates of many pairs, but this Fadewire was started with a run"
                            + " of its own; give the model no address, or that of 'fadewire serve'");
        }
    }

    @Override
    public Run enter(Hello hello, List<Hello.Option> options, Consumer<String> notices) throws FormatException {
        List<SimStation> claimed = claimedBy(hello);
        List<Ingress> ingresses = claimed.stream().map(SimStation::ingress).toList();
        if (hello.replication().mixesSeed()) {
            Ingress.mixSeed(ingresses, hello.replication().salt(), timeSync().mode() == ClockMode.LOCKSTEP);
        } else if (hello.replication().isLater()
                && ingresses.stream().anyMatch(ingress -> ingress.settings().hasFixedSeed())) {
            notices.accept(Hello.Replication.REPEATS);
            warnings.accept(Hello.Replication.REPEATS);
        }
        return new Run(
                claimed,
                timeSync(),
                null,
                () -> claimed.stream().map(SimStation::tally).toList());
    }

    @Override
    public void leave(Session session) {
        sessions.remove(session);
    }

    /** The stations that a HELLO claims, in its order, if it may have them. */
    private List<SimStation> claimedBy(Hello hello) throws FormatException {
        if (hello.claims().isEmpty()) {
            throw new FormatException("claims no station; " + listStations());
        }
        Map<SimStation, Hello.Claim> claims = new LinkedHashMap<>();
        for (Hello.Claim claim : hello.claims()) {
            if (claims.put(find(claim.station()), claim) != null) {
                throw new FormatException("claims the station '" + claim.station() + "' twice");
            }
        }
        for (Map.Entry<SimStation, Hello.Claim> each : claims.entrySet()) {
            if (each.getValue().role() == Hello.Role.FATES
                    && each.getKey()
                            .opposite()
                            .map(claims::get)
                            .filter(other -> other.role() == Hello.Role.FATES)
                            .isEmpty()) {
                throw new FormatException(
                        "asks fates for the station '" + each.getKey().name()
                                + "', and must then do so for the other end of its link too; shared air gives no fates");
            }
        }
        return List.copyOf(claims.keySet());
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
