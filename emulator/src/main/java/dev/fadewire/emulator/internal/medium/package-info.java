/** Shared air: stations with a radio each, interference, and the DCF on top. */
@NullMarked
package dev.fadewire.emulator.internal.medium;

import org.jspecify.annotations.NullMarked;
