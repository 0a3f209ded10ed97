/** What the engine knows of a frame: its length, its MAC header and how it is to be sent. */
@NullMarked
package dev.fadewire.emulator.internal.frame;

import org.jspecify.annotations.NullMarked;
