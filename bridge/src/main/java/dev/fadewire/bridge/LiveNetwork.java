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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Runs a scenario in real time between its endpoints, as {@code fadewire run} does, on a thread of its own. Warnings go to the
 * {@link System.Logger} of this class. Thread-safe.
 */
public final class LiveNetwork implements AutoCloseable {
    private final Ports ports;
    private final int plans;
    private final System.Logger log;
    private final Emulation emulation;
    private final AtomicBoolean isClosing = new AtomicBoolean();

    /** How each port stood when it was closed. */
    private volatile Map<String, Report.OfPort> last = Map.of();

    @SuppressWarnings("FutureReturnValueIgnored") // a failure is only logged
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

    /** Returns the address on which a port's socket listens, with the port number that it was given. */
    public SocketAddress address(String port) {
        String described = report(port).endpoint();
        Spec endpoint = Spec.parseWithSubject(described);
        if (!List.of("udp", "stream", "sim").contains(endpoint.name())) {
            throw new IllegalArgumentException(described + " is not a socket, so it has no address.");
        }
        return Addresses.inetOrUnix(endpoint.subject());
    }

    /** Changes the options for frames from one port. Frames already in the network are neither lost nor reordered. */
    public void change(String port, LinkOptions options) {
        change(port, options.toMap());
    }

    /** Changes a station's options, such as its position. */
    public void change(String station, StationOptions options) {
        change(station, options.toMap());
    }

    /**
     * Sets the listener that is told whether each frame was delivered or lost, and replaces any earlier one. It runs on
     * the network's thread, so a slow listener delays frames. Frames that an endpoint refuses, on the way in or out,
     * show only in {@link #counts} and in warnings.
     */
    public void onFate(Consumer<FrameFate> listener) {
        for (int plan = 0; plan < plans; plan++) {
            emulation.onFate(plan, ports.naming(plan, fate -> emulation.runLater(() -> tell(listener, fate))));
        }
    }

    /** Returns the counters so far for the frames that entered at this port. */
    public Counts counts(String port) {
        return new Counts(report(port).counters());
    }

    /** Closes all endpoints at once. The counts can still be read. From the listener, it returns before they are closed. */
    @Override
    public void close() throws IOException {
        if (!isClosing.getAndSet(true)) {
            if (emulation.isOnLoop()) {
                new Thread(this::closeAndLog, "fadewire-close").start();
            } else {
                closeNow();
            }
        }
    }

    private void closeNow() throws IOException {
        try (emulation) {
            last = ports.names().stream().collect(Collectors.toMap(name -> name, this::report));
        }
    }

    private void closeAndLog() {
        try {
            closeNow();
        } catch (IOException e) {
            log.log(System.Logger.Level.ERROR, "the network could not be closed", e);
        }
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
        Report.OfPort closed = last.get(port);
        return closed != null ? closed : emulation.report(index.plan(), index.port());
    }
}
