package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.relay.LinkPlan;

/** A link with its two ends, none of it opened yet. */
public record Wiring(LinkPlan plan, Endpoint.Plan a, Endpoint.Plan b) {}
