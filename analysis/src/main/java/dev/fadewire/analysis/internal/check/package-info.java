/**
 * Finds violations of 802.11's MAC rules in a capture. A capture may lack frames, and does not say which stations could
 * hear each other, so a rule reports a violation only if neither of those can explain it.
 */
@NullMarked
package dev.fadewire.analysis.internal.check;

import org.jspecify.annotations.NullMarked;
