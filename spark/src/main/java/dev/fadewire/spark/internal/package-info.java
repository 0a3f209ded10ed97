/** Runs the units of an estimate on a Spark cluster. */
@NullMarked
package dev.fadewire.spark.internal;

import org.jspecify.annotations.NullMarked;
