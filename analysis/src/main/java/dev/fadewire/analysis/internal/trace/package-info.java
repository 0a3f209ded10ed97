/** Reads traces from captures, and from text as people save it. */
@NullMarked
package dev.fadewire.analysis.internal.trace;

import org.jspecify.annotations.NullMarked;
