/** Microbenchmarks. */
@NullMarked
package dev.fadewire.benchmarks;

import org.jspecify.annotations.NullMarked;
