/**
 * Runs a link or a medium: it takes frames at ports, makes the changes of a timeline, and says how each port stands. It is
 * single-threaded, does no I/O and reads no clock. Time is a count of nanoseconds from 0, which the driver passes in.
 */
@NullMarked
package dev.fadewire.emulator.internal.engine;

import org.jspecify.annotations.NullMarked;
