/** Thin, typed doors to 64-bit Linux. Only {@link dev.fadewire.nativestubs.internal.Os} may be used elsewhere. */
@NullMarked
package dev.fadewire.nativestubs.internal;

import org.jspecify.annotations.NullMarked;
