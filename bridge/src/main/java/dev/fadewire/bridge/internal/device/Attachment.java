package dev.fadewire.bridge.internal.device;

import dev.fadewire.nativestubs.internal.NetworkNamespace;

/**
 * The interface of an end, where it is now. Whoever gets one closes its namespace.
 *
 * @param end the end as the user wrote it
 * @param isTap whether the link is this interface's wire; or else it listens on the host's side of the interface
 */
public record Attachment(String end, NetworkNamespace namespace, String name, boolean isTap) {}
