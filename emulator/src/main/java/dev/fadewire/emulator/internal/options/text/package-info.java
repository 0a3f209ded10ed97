/** How users write things: quantities with units, and {@code name:key=value} forms. */
@NullMarked
package dev.fadewire.emulator.internal.options.text;

import org.jspecify.annotations.NullMarked;
