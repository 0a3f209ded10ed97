/** From a trace of successes and losses to the models that repeat it (Lertpratchya, Riley and Blough 2014). */
@NullMarked
package dev.fadewire.analysis.internal.fit;

import org.jspecify.annotations.NullMarked;
