/** A run's counters for people, as JSON, and for Prometheus. */
@NullMarked
package dev.fadewire.cli.internal.report;

import org.jspecify.annotations.NullMarked;
