/**
 * What the air does to a frame. A {@link dev.fadewire.emulator.internal.channel.Channel} says how dangerous each stretch
 * of the frame is, and the {@link dev.fadewire.emulator.internal.channel.Judge} draws its fate from that.
 */
@NullMarked
package dev.fadewire.emulator.internal.channel;

import org.jspecify.annotations.NullMarked;
