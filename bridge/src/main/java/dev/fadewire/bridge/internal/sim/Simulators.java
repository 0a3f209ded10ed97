package dev.fadewire.bridge.internal.sim;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.emulator.internal.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The {@code sim:} stations of one run, and the servers to which their simulators connect. */
public final class Simulators implements Closeable {
    private final Loop loop;
    private final Consumer<String> warnings;
    private final Map<SocketAddress, SimServer> servers = new LinkedHashMap<>();
    private final List<SimStation> stations = new ArrayList<>();
    private final Resources resources = new Resources();

    public Simulators(Loop loop, Consumer<String> warnings) {
        this.loop = loop;
        this.warnings = warnings;
    }

    /**
     * Adds a station, and listens on its address unless another station already does. An empty token disables
     * authentication.
     */
    public SimStation addStation(SocketAddress address, String token, String name) throws IOException {
        if (stations.stream().anyMatch(station -> station.name().equals(name))) {
            throw new InputException(
                    "there is a station '" + name + "' already. Give this one another with station=NAME.");
        }
        SimServer server = servers.get(address);
        if (server == null) {
            server = resources.add(new SimServer(loop, address, warnings));
            servers.put(address, server);
        }
        SimStation station = new SimStation(name, stations.size(), server.address());
        server.add(station, token);
        stations.add(station);
        return station;
    }

    public List<SimStation> stations() {
        return List.copyOf(stations);
    }

    /** Starts accepting connections. */
    public void start(TimeSync timeSync) {
        servers.values().forEach(server -> server.start(timeSync));
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }
}
