/**
 * What happens to one frame. A channel model says how likely errors are in each part of the frame, and {@link
 * dev.fadewire.emulator.internal.channel.ErrorSampler} draws its fate from that.
 */
@NullMarked
package dev.fadewire.emulator.internal.channel;

import org.jspecify.annotations.NullMarked;
