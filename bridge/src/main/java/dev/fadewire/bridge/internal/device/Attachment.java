package dev.fadewire.bridge.internal.device;

import dev.fadewire.nativestubs.internal.NetworkNamespace;

/**
 * The network interface of an endpoint, with its current name and namespace. The receiver must close the namespace.
 *
 * @param end the endpoint as the user wrote it
 * @param isTap true for a TAP, where Fadewire acts as the cable; false for a packet socket on an existing interface
 */
public record Attachment(String end, NetworkNamespace namespace, String name, boolean isTap) {}
