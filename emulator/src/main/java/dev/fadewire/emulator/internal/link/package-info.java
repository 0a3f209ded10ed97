/** One direction of a point-to-point link. */
@NullMarked
package dev.fadewire.emulator.internal.link;

import org.jspecify.annotations.NullMarked;
