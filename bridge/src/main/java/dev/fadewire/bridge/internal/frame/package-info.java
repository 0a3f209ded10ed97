/** Frames as bytes: where they are kept, and how each kind looks on the air. */
@NullMarked
package dev.fadewire.bridge.internal.frame;

import org.jspecify.annotations.NullMarked;
