package dev.fadewire.bridge;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.Spec;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;

/** A link in real time between two endpoints, as {@code fadewire link} runs it, on a thread of its own. Thread-safe. */
public final class LiveLink implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(LiveLink.class.getName());

    private final Emulation emulation;

    private LiveLink(Emulation emulation) {
        this.emulation = emulation;
    }

    /** With the same options for both directions. */
    public static LiveLink open(String a, String b, Map<String, String> options) throws IOException {
        return open(a, b, options, options);
    }

    /**
     * Frames flow when this returns. Endpoints are written as on the command line, such as {@code udp:0,peer=9000}. Warnings go
     * to the {@link System.Logger} of this class.
     */
    public static LiveLink open(String a, String b, Map<String, String> forward, Map<String, String> reverse)
            throws IOException {
        Wiring wiring = new Wiring(
                Plan.onlyLink(Settings.of(forward), Settings.of(reverse)),
                List.of(Endpoints.parse(a), Endpoints.parse(b)));
        return new LiveLink(Emulation.start(
                List.of(wiring),
                ClockMode.REAL_TIME,
                List.of(),
                warning -> LOG.log(System.Logger.Level.WARNING, warning)));
    }

    /** Where an end that is a socket listens, with the port that it really got. */
    public SocketAddress address(End end) {
        Spec endpoint = Spec.parseWithSubject(port(end).endpoint());
        if (!List.of("udp", "stream", "sim").contains(endpoint.name())) {
            throw new IllegalArgumentException(port(end).endpoint() + " is no socket, and so has no address.");
        }
        return Addresses.inetOrUnix(endpoint.subject());
    }

    /** Changes options for the frames from one end. Those inside are neither lost nor reordered. */
    public void change(End from, Map<String, String> options) {
        emulation.change(List.of(new Emulation.Order(0, from.port(), Settings.of(options))));
    }

    /** Of the frames from one end, so far. */
    public Counts counts(End from) {
        return new Counts(port(from).counters());
    }

    /** Closes both ends at once. */
    @Override
    public void close() throws IOException {
        emulation.close();
    }

    private Report.OfPort port(End end) {
        return emulation.snapshot().links().get(0).of(Direction.BOTH.get(end.port()));
    }
}
