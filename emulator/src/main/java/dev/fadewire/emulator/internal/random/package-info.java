/** The engine's only source of chance. */
@NullMarked
package dev.fadewire.emulator.internal.random;

import org.jspecify.annotations.NullMarked;
