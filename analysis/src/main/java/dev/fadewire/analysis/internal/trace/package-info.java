/** Reads loss traces from captures, from the logs of ping tools, and from text tables. */
@NullMarked
package dev.fadewire.analysis.internal.trace;

import org.jspecify.annotations.NullMarked;
