/** Where stations are, and how they move. */
@NullMarked
package dev.fadewire.emulator.internal.space;

import org.jspecify.annotations.NullMarked;
