/** The rules of 802.11's distributed coordination function, apart from any air. */
@NullMarked
package dev.fadewire.emulator.internal.mac;

import org.jspecify.annotations.NullMarked;
