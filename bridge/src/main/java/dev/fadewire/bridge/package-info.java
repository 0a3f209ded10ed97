/**
 * Fadewire in a Java program or test: a {@link dev.fadewire.bridge.VirtualLink} in virtual time, or a {@link
 * dev.fadewire.bridge.LiveLink} between sockets and interfaces.
 *
 * <p>Options are the command line's single link options without their dashes, as in {@code Map.of("delay", "20ms")}. A wrong
 * one gives an {@link java.lang.IllegalArgumentException} with the cause and the fix. Without a {@code seed}, it is 0.
 */
@NullMarked
package dev.fadewire.bridge;

import org.jspecify.annotations.NullMarked;
