/**
 * Typed descriptions of what a link or a station does to frames. Start with {@link dev.fadewire.emulator.LinkOptions}; the
 * package {@code dev.fadewire.bridge} runs them. All are immutable values, apart from the builders.
 *
 * <p>Each value means what the command line's option of the same name means, and has the same limits. One that is out of range
 * gives an {@link java.lang.IllegalArgumentException} with the cause and the fix.
 */
@NullMarked
package dev.fadewire.emulator;

import org.jspecify.annotations.NullMarked;
