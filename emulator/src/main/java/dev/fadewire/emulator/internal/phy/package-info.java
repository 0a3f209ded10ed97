/** The 802.11g physical layer: rates, airtime, bit error rates and the link budget. */
@NullMarked
package dev.fadewire.emulator.internal.phy;

import org.jspecify.annotations.NullMarked;
