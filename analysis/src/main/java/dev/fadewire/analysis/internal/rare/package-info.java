/** The probabilities of rare events: LRE, RESTART and short windows (Lamers 2008). */
@NullMarked
package dev.fadewire.analysis.internal.rare;

import org.jspecify.annotations.NullMarked;
