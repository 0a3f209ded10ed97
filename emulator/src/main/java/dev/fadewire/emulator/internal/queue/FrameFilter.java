package dev.fadewire.emulator.internal.queue;

/**
 * Which frames a link impairs, as in {@code not arp and not tcp port 22}.
 *
 * @param mentionsVlan whether its author has thought of VLAN tags; if not, a tag that changes the verdict is worth a warning
 */
public record FrameFilter(FramePredicate test, boolean mentionsVlan) {}
