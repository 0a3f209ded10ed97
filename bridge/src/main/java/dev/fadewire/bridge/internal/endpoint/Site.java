package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.sim.Simulators;
import java.util.function.Consumer;

/**
 * What an endpoint finds when it is opened.
 *
 * @param endName what this end is called unless the user names it
 */
public record Site(Loop loop, Consumer<String> warnings, Simulators simulators, String endName) {}
