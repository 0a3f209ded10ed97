package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Direction;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/**
 * What a run did.
 *
 * @param lateness how long after their time frames were sent on, in nanoseconds; empty where time is not real
 */
public record Report(long durationNanos, List<OfLink> links, Histogram lateness, Map<String, Capture.Tally> captures) {
    /**
     * One link.
     *
     * @param a what the forward direction starts from, as the user would write it
     */
    public record OfLink(LinkPlan plan, String a, String b, Traffic forward, Traffic reverse) {
        public Traffic of(Direction direction) {
            return direction.choose(forward, reverse);
        }
    }

    /**
     * One direction, or the sum of several.
     *
     * @param droppedByKernel frames that never reached the link, because the emulator fell behind
     */
    public record Traffic(Counters counters, long droppedByKernel) {
        public static final Traffic NONE = new Traffic(new Counters(), 0);

        public Traffic plus(Traffic other) {
            return new Traffic(counters.plus(other.counters), droppedByKernel + other.droppedByKernel);
        }
    }

    /** The sum over all links. */
    public Traffic of(Direction direction) {
        return links.stream().map(link -> link.of(direction)).reduce(Traffic.NONE, Traffic::plus);
    }
}
