/** Turns the text of options into the typed values that the engine works with. No layer beneath this one parses text. */
@NullMarked
package dev.fadewire.emulator.internal.options;

import org.jspecify.annotations.NullMarked;
