/**
 * What a channel model implements. A model says how likely each frame is to be lost or to have bit errors; Fadewire then draws
 * the frame's fate, applies any BPA and flips the bits.
 *
 * <p>Start with {@link dev.fadewire.emulator.spi.ChannelProvider}. The built-in models are written against the same interfaces.
 */
@NullMarked
package dev.fadewire.emulator.spi;

import org.jspecify.annotations.NullMarked;
