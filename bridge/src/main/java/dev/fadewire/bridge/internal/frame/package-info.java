/** Packet buffers, and the conversion of each kind of frame to 802.11. */
@NullMarked
package dev.fadewire.bridge.internal.frame;

import org.jspecify.annotations.NullMarked;
