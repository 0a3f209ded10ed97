package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.TimeSync;
import java.io.Closeable;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Gives the relays of a live run their time. Use it on the loop only. */
interface Driver extends Ingress.Clock, TimeSync, Closeable {
    /** The outlet that a relay should use in place of this endpoint. */
    default FrameSink watch(FrameSink endpoint) {
        return endpoint;
    }

    /** Starts the clock, and returns which time since 1970 it calls 0. */
    long start(List<Relay> relays);

    /** Lets in the frames that it still holds, so that they are counted. */
    default void finish() {}

    /** How long after their time frames were sent on, in nanoseconds. */
    default Histogram lateness() {
        return new Histogram(0);
    }
}
