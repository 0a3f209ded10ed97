/** The engine's only source of randomness. */
@NullMarked
package dev.fadewire.emulator.internal.random;

import org.jspecify.annotations.NullMarked;
