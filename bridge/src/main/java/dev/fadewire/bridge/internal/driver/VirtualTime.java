package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.relay.CaptureSink;
import dev.fadewire.bridge.internal.relay.SimulationCapture;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SimulationListener;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.MacAddress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;

/** Runs a simulation for a time, with its captures, and says what it did. */
public final class VirtualTime {
    /** Captures are written after each stretch of this length. */
    private static final long STRETCH_NANOS = 10_000_000;

    /**
     * What a simulation did.
     *
     * @param delays the nanoseconds from each delivered frame's offer to its delivery
     * @param bytesOverTime what was delivered in each of some equal parts of the time
     */
    public record Result(Report report, Histogram delays, List<Long> bytesOverTime) {}

    private final Histogram delays = new Histogram(4);

    private final long[] bytesOverTime = new long[100];
    private final long durationNanos;

    private VirtualTime(long durationNanos) {
        this.durationNanos = durationNanos;
    }

    public static Result run(Workload workload, long durationNanos, CaptureSet airView) throws IOException {
        return new VirtualTime(durationNanos).run(workload, airView);
    }

    private Result run(Workload workload, CaptureSet airView) throws IOException {
        List<Plan> plans = workload.plans();
        List<RunningPlan<SyntheticFrame>> running =
                plans.stream().map(Plan::<SyntheticFrame>start).toList();
        Simulation simulation =
                workload.start(running.stream().map(RunningPlan::engine).toList());
        List<Watch> watches = plans.stream()
                .map(plan -> new Watch(new SimulationCapture(airView.of(plan))))
                .toList();
        airView.start();
        while (simulation.nextEventNanos() < durationNanos) {
            long untilNanos = airView.isEmpty()
                    ? durationNanos
                    : Math.min(durationNanos, simulation.nextEventNanos() + STRETCH_NANOS);
            simulation.runUntil(untilNanos, watches::get);
            for (int plan = 0; plan < plans.size(); plan++) {
                watches.get(plan).air.release(simulation.engine(plan).airedUntilNanos());
            }
        }
        watches.forEach(watch -> watch.air.release(TimedQueue.NEVER));
        List<List<Report.OfPort>> ports = new ArrayList<>();
        for (int plan = 0; plan < plans.size(); plan++) {
            RunningPlan<SyntheticFrame> own = running.get(plan);
            own.engine()
                    .advance(
                            durationNanos - 1,
                            watches.get(plan)); // nothing is left to do, but stations are where they end up
            ports.add(IntStream.range(0, own.plan().ports().size())
                    .mapToObj(port ->
                            Report.OfPort.of(own, port, new MacAddress(Simulation.addressOf(port)).toString(), 0))
                    .toList());
        }
        return new Result(
                Report.of(durationNanos, plans, ports, new Histogram(0)).with(airView.finish()),
                delays,
                LongStream.of(bytesOverTime).boxed().toList());
    }

    private final class Watch implements SimulationListener {
        private final SimulationCapture air;

        Watch(SimulationCapture air) {
            this.air = air;
        }

        @Override
        public void delivered(int port, SyntheticFrame frame, long timeNanos) {
            delays.recordValue(timeNanos - frame.offeredNanos());
            bytesOverTime[(int) (timeNanos / (durationNanos / bytesOverTime.length + 1))] += frame.bytes();
        }

        @Override
        public void transmitted(int port, SyntheticFrame frame, Transmission transmission, boolean arrives) {
            air.show(port, frame, transmission, arrives);
        }

        @Override
        public void sending(SentFrame<SyntheticFrame> sent, Transmission asSent) {
            air.show(sent.sender(), sent, asSent);
        }

        @Override
        public void heard(int station, SentFrame<SyntheticFrame> sent, Transmission reception) {
            air.show(station, sent, reception);
        }

        @Override
        public void aired(SentFrame<SyntheticFrame> sent, Transmission reception) {
            air.show(CaptureSink.ALL_STATIONS, sent, reception);
        }
    }
}
