package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.sim.Simulators;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The services of a run that an endpoint needs.
 *
 * @param endName the endpoint's default name
 * @param onLoss is told that the interface is gone, with a phrase such as "was deleted"; it may close the endpoint
 */
public record EndpointContext(
        Loop loop,
        WarningLog warningLog,
        Simulators simulators,
        DeviceCalls deviceCalls,
        String endName,
        Consumer<String> onLoss) {
    /** Warns, once for each cause, that an endpoint could not send a frame. */
    public void warnUndeliverable(String cause, Endpoint end, Supplier<String> sentences) {
        warnUndeliverable(warningLog, cause, end, sentences);
    }

    static void warnUndeliverable(WarningLog warningLog, String cause, Endpoint end, Supplier<String> sentences) {
        warningLog.warnOnce(
                cause,
                end,
                () -> "a frame for " + end.describe() + " is lost, and counts as undeliverable: " + sentences.get());
    }

    /** The same services, with another listener for the loss of the interface. */
    EndpointContext with(Consumer<String> otherOnLoss) {
        return new EndpointContext(loop, warningLog, simulators, deviceCalls, endName, otherOnLoss);
    }
}
