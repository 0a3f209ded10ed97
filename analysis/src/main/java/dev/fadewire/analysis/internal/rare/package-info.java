/**
 * Estimates the probabilities of rare events with LRE, RESTART splitting and short observation windows (Lamers 2008).
 */
@NullMarked
package dev.fadewire.analysis.internal.rare;

import org.jspecify.annotations.NullMarked;
