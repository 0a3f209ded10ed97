/** The physical layer of 802.11g: rates, airtime, bit error rates, fading and propagation. */
@NullMarked
package dev.fadewire.emulator.internal.phy;

import org.jspecify.annotations.NullMarked;
