package dev.fadewire.bridge;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.emulator.LinkOptions;
import dev.fadewire.emulator.StationOptions;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Spec;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Runs a scenario in real time between its endpoints, as {@code fadewire run} does, on a thread of its own. Warnings go to the
 * {@link System.Logger} of this class. Thread-safe.
 */
public final class LiveNetwork implements AutoCloseable {
    private final Ports ports;
    private final int plans;
    private final System.Logger log;
    private final Emulation emulation;

    @SuppressWarnings("FutureReturnValueIgnored") // the log is all that waits for a breakdown
    LiveNetwork(Scenario scenario, System.Logger log) throws IOException {
        this.log = log;
        ports = scenario.index();
        plans = scenario.plans().size();
        emulation = Emulation.start(
                scenario.spec().wirings(),
                scenario.spec().clock(),
                List.of(),
                warning -> log.log(System.Logger.Level.WARNING, warning));
        emulation.outcome().whenComplete((done, failure) -> {
            if (failure != null) {
                log.log(System.Logger.Level.ERROR, "the run has broken down", failure);
            }
        });
    }

    /** Opens the endpoint of every port, or none. Frames flow, and the timeline runs, when this returns. */
    public static LiveNetwork open(Scenario scenario) throws IOException {
        return new LiveNetwork(scenario, System.getLogger(LiveNetwork.class.getName()));
    }

    /** Where a port's socket listens, with the port number that it really got. */
    public SocketAddress address(String port) {
        String described = report(port).endpoint();
        Spec endpoint = Spec.parseWithSubject(described);
        if (!List.of("udp", "stream", "sim").contains(endpoint.name())) {
            throw new IllegalArgumentException(described + " is no socket, and so has no address.");
        }
        return Addresses.inetOrUnix(endpoint.subject());
    }

    /** Changes options for the frames from one port. Those inside are neither lost nor reordered. */
    public void change(String port, LinkOptions options) {
        change(port, options.toMap());
    }

    /** Changes a station: for one thing, it can move it. */
    public void change(String station, StationOptions options) {
        change(station, options.toMap());
    }

    /**
     * From now on, this listener hears the fate of each frame, in place of any other. It runs on the network's thread, so frames are
     * late for as long as it takes. What an endpoint refuses, on the way in or out, shows only in the {@link #counts} and warnings.
     */
    public void onFate(Consumer<FrameFate> listener) {
        for (int plan = 0; plan < plans; plan++) {
            emulation.onFate(plan, ports.naming(plan, fate -> emulation.runLater(() -> tell(listener, fate))));
        }
    }

    /** Of the frames from one port, so far. */
    public Counts counts(String port) {
        return new Counts(report(port).counters());
    }

    /** Closes all endpoints at once. */
    @Override
    public void close() throws IOException {
        emulation.close();
    }

    void change(String port, Map<String, String> options) {
        Ports.Index index = ports.find(port);
        emulation.change(List.of(new Emulation.PortChange(index.plan(), index.port(), Settings.of(options))));
    }

    private void tell(Consumer<FrameFate> listener, FrameFate fate) {
        try {
            listener.accept(fate);
        } catch (RuntimeException e) {
            log.log(System.Logger.Level.ERROR, "the listener for fates has failed; the network goes on", e);
        }
    }

    private Report.OfPort report(String port) {
        Ports.Index index = ports.find(port);
        return emulation.report(index.plan(), index.port());
    }
}
