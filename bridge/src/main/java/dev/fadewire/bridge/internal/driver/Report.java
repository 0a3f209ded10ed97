package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.engine.PortStatus;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.Counters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * The counters and settings of a run.
 *
 * @param stations those of its medium, whose frames all count as forward
 * @param lateness how long after their time frames were sent on, in nanoseconds; empty where time is not real
 */
public record Report(
        long durationNanos,
        List<OfLink> links,
        List<OfPort> stations,
        Histogram lateness,
        Map<String, Capture.Totals> captures) {
    /** One link. The forward direction starts from {@code a}. */
    public record OfLink(String name, OfPort a, OfPort b) {
        public OfPort of(Direction direction) {
            return direction.choose(a, b);
        }
    }

    /**
     * What entered at one end of a link, or at one station.
     *
     * @param endpoint as the user would write it
     * @param droppedByKernel frames that never got there, because the emulator fell behind
     */
    public record OfPort(String name, String endpoint, Settings settings, PortStatus status, long droppedByKernel) {
        public static OfPort of(RunningPlan<?> running, int port, String endpoint, long droppedByKernel) {
            return new OfPort(
                    running.plan().fullName(port),
                    endpoint,
                    running.settings(port),
                    running.engine().read(port),
                    droppedByKernel);
        }

        public Counters counters() {
            return status.counters();
        }

        /** The options that apply to it. A timeline is among them only if it has one, since it cannot get one later. */
        public List<Setting<?>> options() {
            return (status.station() == null ? Setting.OF_LINKS : Setting.ALL)
                    .stream()
                            .filter(setting -> setting != Setting.TIMELINE || settings.has(setting))
                            .toList();
        }
    }

    /** Builds a report from each plan's list of port reports. */
    public static Report of(long durationNanos, List<Plan> plans, List<List<OfPort>> ports, Histogram lateness) {
        List<OfLink> links = new ArrayList<>();
        List<OfPort> stations = new ArrayList<>();
        for (int i = 0; i < plans.size(); i++) {
            if (plans.get(i).isMedium()) {
                stations.addAll(ports.get(i));
            } else {
                links.add(new OfLink(
                        plans.get(i).name(), ports.get(i).get(0), ports.get(i).get(1)));
            }
        }
        return new Report(durationNanos, links, stations, lateness, Map.of());
    }

    public Report with(Map<String, Capture.Totals> totals) {
        return new Report(durationNanos, links, stations, lateness, totals);
    }

    /** The sum over all links and stations. */
    /** The ends of all links, and all stations. */
    public List<OfPort> ports() {
        return Stream.concat(links.stream().flatMap(link -> Stream.of(link.a(), link.b())), stations.stream())
                .toList();
    }

    public Counters total(List<Direction> directions) {
        return ports(directions).map(OfPort::counters).reduce(new Counters(), Counters::plus);
    }

    public long droppedByKernel(List<Direction> directions) {
        return ports(directions).mapToLong(OfPort::droppedByKernel).sum();
    }

    private Stream<OfPort> ports(List<Direction> directions) {
        return Stream.concat(
                links.stream().flatMap(link -> directions.stream().map(link::of)),
                directions.contains(Direction.FORWARD) ? stations.stream() : Stream.of());
    }
}
