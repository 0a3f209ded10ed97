package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.sim.Simulators;
import java.util.function.Consumer;

/**
 * What an endpoint finds when it is opened.
 *
 * @param onLoss takes what has happened to its interface, as a phrase after its name; it may be closed in return
 * @param endName what this end is called unless the user names it
 */
public record Site(
        Loop loop,
        Consumer<String> warnings,
        Simulators simulators,
        TapCalls tapCalls,
        String endName,
        Consumer<String> onLoss) {}
