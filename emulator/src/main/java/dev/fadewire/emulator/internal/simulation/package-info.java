/** The virtual driver: engines under synthetic traffic, with time jumping from one event to the next. */
@NullMarked
package dev.fadewire.emulator.internal.simulation;

import org.jspecify.annotations.NullMarked;
