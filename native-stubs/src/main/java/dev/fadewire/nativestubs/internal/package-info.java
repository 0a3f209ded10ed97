/**
 * Thin, typed wrappers for the system calls of 64-bit Linux. Check {@code Os.isSupportedLinux} before using the others.
 */
@NullMarked
package dev.fadewire.nativestubs.internal;

import org.jspecify.annotations.NullMarked;
