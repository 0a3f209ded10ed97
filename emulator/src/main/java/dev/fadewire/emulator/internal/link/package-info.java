/**
 * The engine: queue, transmitter, channel and delay line. It is single-threaded, does no I/O and reads no clock; time is a
 * count of nanoseconds from 0 that the driver passes in.
 */
@NullMarked
package dev.fadewire.emulator.internal.link;

import org.jspecify.annotations.NullMarked;
