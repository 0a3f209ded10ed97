/**
 * Finds violations of 802.11's MAC rules in a capture. A capture may lack frames, and does not say who could hear whom, so
 * each rule speaks only where no innocent explanation is left.
 */
@NullMarked
package dev.fadewire.analysis.internal.check;

import org.jspecify.annotations.NullMarked;
