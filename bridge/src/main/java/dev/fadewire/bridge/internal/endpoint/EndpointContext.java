package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.sim.Simulators;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What an endpoint finds when it is opened.
 *
 * @param onLoss takes what has happened to its interface, as a phrase after its name; it may be closed in return
 * @param endName what this end is called unless the user names it
 */
public record EndpointContext(
        Loop loop,
        WarningLog mishaps,
        Simulators simulators,
        DeviceCalls deviceCalls,
        String endName,
        Consumer<String> onLoss) {
    /** Tells, once, why an end has not taken a frame, and the fix. */
    void tellUndeliverable(String cause, Endpoint end, Supplier<String> sentences) {
        mishaps.tell(
                cause,
                end,
                () -> "a frame for " + end.describe() + " is lost, and counts as undeliverable: " + sentences.get());
    }
}
