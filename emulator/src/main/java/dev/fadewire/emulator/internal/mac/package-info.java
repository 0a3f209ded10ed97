/** The distributed coordination function of 802.11, independent of the radio and the medium. */
@NullMarked
package dev.fadewire.emulator.internal.mac;

import org.jspecify.annotations.NullMarked;
