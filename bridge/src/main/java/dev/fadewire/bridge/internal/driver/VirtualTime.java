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

/** Runs a simulation in virtual time for a given duration, and writes its captures. */
public final class VirtualTime {
    /** Captures are written after each stretch of this length. */
    private static final long CAPTURE_FLUSH_NANOS = 10_000_000;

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

    public static Result run(Workload workload, long durationNanos, CaptureSet captureSet) throws IOException {
        return new VirtualTime(durationNanos).run(workload, captureSet);
    }

    private Result run(Workload workload, CaptureSet captureSet) throws IOException {
        List<Plan> plans = workload.plans();
        List<RunningPlan<SyntheticFrame>> running =
                plans.stream().map(Plan::<SyntheticFrame>start).toList();
        Simulation simulation =
                workload.start(running.stream().map(RunningPlan::engine).toList());
        List<Recorder> recorders = plans.stream()
                .map(plan -> new Recorder(new SimulationCapture(captureSet.of(plan))))
                .toList();
        captureSet.start();
        while (simulation.nextEventNanos() < durationNanos) {
            long untilNanos = captureSet.isEmpty()
                    ? durationNanos
                    : Math.min(durationNanos, simulation.nextEventNanos() + CAPTURE_FLUSH_NANOS);
            simulation.runUntil(untilNanos, recorders::get);
            for (int plan = 0; plan < plans.size(); plan++) {
                recorders.get(plan).capture.release(simulation.engine(plan).outcomesKnownUntilNanos());
            }
        }
        recorders.forEach(recorder -> recorder.capture.release(TimedQueue.NEVER));
        List<List<Report.OfPort>> ports = new ArrayList<>();
        for (int plan = 0; plan < plans.size(); plan++) {
            RunningPlan<SyntheticFrame> own = running.get(plan);
            own.engine()
                    .advance(
                            durationNanos - 1,
                            recorders.get(
                                    plan)); // no events remain, but this moves the stations to their final positions
            ports.add(IntStream.range(0, own.plan().ports().size())
                    .mapToObj(port ->
                            Report.OfPort.of(own, port, new MacAddress(Simulation.addressOf(port)).toString(), 0))
                    .toList());
        }
        return new Result(
                Report.of(durationNanos, plans, ports, new Histogram(0)).with(captureSet.finish()),
                delays,
                LongStream.of(bytesOverTime).boxed().toList());
    }

    private final class Recorder implements SimulationListener {
        private final SimulationCapture capture;

        Recorder(SimulationCapture capture) {
            this.capture = capture;
        }

        @Override
        public void delivered(int port, SyntheticFrame frame, long timeNanos) {
            delays.recordValue(timeNanos - frame.offeredNanos());
            bytesOverTime[(int) (timeNanos / (durationNanos / bytesOverTime.length + 1))] += frame.bytes();
        }

        @Override
        public void transmitted(int port, SyntheticFrame frame, Transmission transmission, boolean arrives) {
            capture.show(port, frame, transmission, arrives);
        }

        @Override
        public void ppduStarted(SentFrame<SyntheticFrame> sent, Transmission asSent) {
            capture.show(sent.sender(), sent, asSent);
        }

        @Override
        public void ppduReceived(int station, SentFrame<SyntheticFrame> sent, Transmission reception) {
            capture.show(station, sent, reception);
        }

        @Override
        public void ppduOutcome(SentFrame<SyntheticFrame> sent, Transmission reception) {
            capture.show(CaptureSink.ALL_STATIONS, sent, reception);
        }
    }
}
