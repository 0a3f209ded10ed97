/** What the ports of links and of shared air have in common: the filter, the queue and its AQM, pacing, the delay line and the counters. */
@NullMarked
package dev.fadewire.emulator.internal.queue;

import org.jspecify.annotations.NullMarked;
