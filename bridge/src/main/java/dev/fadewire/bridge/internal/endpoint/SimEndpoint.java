package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Addresses;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.queue.Counters;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * The {@code sim:} endpoint: a station in a simulator. Endpoints with the same address share one socket, so one
 * simulator can run several stations.
 */
public record SimEndpoint(SimStation station, WarningLog warningLog) implements Endpoint {
    static Opener parse(Spec spec) {
        SocketAddress address =
                Addresses.inetOrUnix(spec.allow("station", "token").subject());
        Optional<String> name = spec.get("station", SimStation::checkName);
        String token =
                spec.get("token", text -> text).orElse(Objects.requireNonNullElse(System.getenv("FADEWIRE_TOKEN"), ""));
        if (token.isEmpty()
                && address instanceof InetSocketAddress inet
                && !inet.getAddress().isLoopbackAddress()) {
            throw new InputException("other machines could reach this address, so it needs a token. Set FADEWIRE_TOKEN"
                    + " here and for the simulator, or add token=SECRET.");
        }
        return context -> new SimEndpoint(
                context.simulators().addStation(address, token, name.orElse(context.endName())), context.warningLog());
    }

    @Override
    public CompletableFuture<?> start(Ingress ingress) {
        station.start(ingress);
        return AT_ONCE;
    }

    @Override
    public Optional<SimStation> asStation() {
        return Optional.of(station);
    }

    @Override
    public int linkType() {
        return station.linkType();
    }

    @Override
    public boolean wantsReception() {
        return true;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters origin) {
        if (!station.hasSimulator() && !station.isDeserted()) {
            EndpointContext.warnUndeliverable(
                    warningLog,
                    "no simulator",
                    this,
                    () ->
                            "no simulator is connected to that station. That does no harm if it is only a host's own chatter. Otherwise, connect the simulator before you start the traffic.");
        }
        return station.deliver(packet, dueNanos);
    }

    @Override
    public void sense(boolean isBusy, long timeNanos) {
        station.sense(isBusy, timeNanos);
    }

    @Override
    public void sent(Packet packet, boolean hasGivenUp, long timeNanos) {
        station.sent(packet, hasGivenUp, timeNanos);
    }

    @Override
    public String describe() {
        return "sim:" + station.address() + ",station=" + station.name();
    }

    @Override
    public void close() {
        // The socket belongs to all its stations, and is closed with them.
    }
}
