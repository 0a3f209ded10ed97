/** Containers that are ordered by time. */
@NullMarked
package dev.fadewire.emulator.internal.time;

import org.jspecify.annotations.NullMarked;
