package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.util.List;

/** A link or a medium, with an unopened endpoint for each of its ports. */
public record Wiring(Plan plan, List<Endpoint.Opener> ends) {}
