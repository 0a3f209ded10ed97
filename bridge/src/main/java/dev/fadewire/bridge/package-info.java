/**
 * Fadewire in a Java program or test. A {@link dev.fadewire.bridge.VirtualLink} is one link in virtual time, and a {@link
 * dev.fadewire.bridge.LiveLink} one between real sockets or interfaces. For shared air, many links or a timeline, describe a {@link
 * dev.fadewire.bridge.Scenario}, and run it as a {@link dev.fadewire.bridge.VirtualNetwork} or a {@link
 * dev.fadewire.bridge.LiveNetwork}.
 *
 * <p>A wrong option gives an {@link java.lang.IllegalArgumentException} with the cause and the fix. Without a seed, it is 0.
 */
@NullMarked
package dev.fadewire.bridge;

import org.jspecify.annotations.NullMarked;
