/** Fits channel models to a trace of successes and losses (Lertpratchya, Riley and Blough 2014). */
@NullMarked
package dev.fadewire.analysis.internal.fit;

import org.jspecify.annotations.NullMarked;
