/** Thin, typed doors to 64-bit Linux. Elsewhere, ask {@code Os} first. */
@NullMarked
package dev.fadewire.nativestubs.internal;

import org.jspecify.annotations.NullMarked;
