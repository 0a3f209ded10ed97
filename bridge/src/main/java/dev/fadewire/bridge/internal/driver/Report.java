package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Reading;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    public record OfLink(String name, String a, String b, Traffic forward, Traffic reverse) {
        public Traffic of(Direction direction) {
            return direction.choose(forward, reverse);
        }
    }

    /**
     * One direction of one link.
     *
     * @param droppedByKernel frames that never reached the link, because the emulator fell behind
     */
    public record Traffic(Reading reading, long droppedByKernel) {
        public Counters counters() {
            return reading.counters();
        }
    }

    /** The sum over all links. */
    public Counters total(List<Direction> directions) {
        return traffic(directions).map(Traffic::counters).reduce(new Counters(), Counters::plus);
    }

    public long droppedByKernel(List<Direction> directions) {
        return traffic(directions).mapToLong(Traffic::droppedByKernel).sum();
    }

    private Stream<Traffic> traffic(List<Direction> directions) {
        return links.stream().flatMap(link -> directions.stream().map(link::of));
    }
}
