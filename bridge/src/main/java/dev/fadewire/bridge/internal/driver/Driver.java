package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.TimeSync;
import java.io.Closeable;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The clock of a live run, which decides when its relays advance. Use it on the event loop only. */
interface Driver extends Ingress.Clock, TimeSync, Closeable {
    /** Returns the sink that a relay should use for this endpoint, which may wrap it to measure lateness. */
    default FrameSink watch(FrameSink endpoint) {
        return endpoint;
    }

    /** Starts the clock, and returns the Unix time in nanoseconds that corresponds to its time 0. */
    long start(List<Relay> relays);

    /** Passes any frames that it still holds to the relays, so that they are counted. */
    default void finish() {}

    /** How long after their time frames were sent on, in nanoseconds. */
    default Histogram lateness() {
        return new Histogram(0);
    }
}
