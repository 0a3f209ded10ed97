/** Where stations are, and what distance does to a signal. */
@NullMarked
package dev.fadewire.emulator.internal.space;

import org.jspecify.annotations.NullMarked;
