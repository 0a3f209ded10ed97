package dev.fadewire.nativestubs.internal;

import java.net.InetAddress;

/** An IP address with the length of its network's prefix. */
public record InterfaceAddress(InetAddress address, int prefixLength) {}
