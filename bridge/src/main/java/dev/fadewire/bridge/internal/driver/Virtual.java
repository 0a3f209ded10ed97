package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.AirView;
import dev.fadewire.bridge.internal.relay.AirListener;
import dev.fadewire.bridge.internal.relay.MadeUpAir;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.link.Engine;
import dev.fadewire.emulator.internal.link.OnAir;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.simulation.Observer;
import dev.fadewire.emulator.internal.simulation.Payload;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.Workload;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.MacAddress;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;

/** Runs a simulation for a time, with its captures, and says what it did. */
public final class Virtual {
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

    private Virtual(long durationNanos) {
        this.durationNanos = durationNanos;
    }

    public static Result run(Workload workload, long durationNanos, AirView airView) throws IOException {
        return new Virtual(durationNanos).run(new Simulation(workload), workload.plans(), airView);
    }

    private Result run(Simulation simulation, List<Plan> plans, AirView airView) throws IOException {
        List<Watch> watches = plans.stream()
                .map(plan -> new Watch(new MadeUpAir(airView.of(plan))))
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
            Engine<Payload> engine = simulation.engine(plan);
            engine.advance(
                    durationNanos - 1, watches.get(plan)); // nothing is left to do, but stations are where they end up
            ports.add(IntStream.range(0, engine.plan().ports().size())
                    .mapToObj(port -> new Report.OfPort(
                            engine.plan().fullName(port),
                            new MacAddress(Simulation.addressOf(port)).toString(),
                            engine.read(port),
                            0))
                    .toList());
        }
        return new Result(
                Report.of(durationNanos, plans, ports, new Histogram(0)).with(airView.finish()),
                delays,
                LongStream.of(bytesOverTime).boxed().toList());
    }

    private final class Watch implements Observer {
        private final MadeUpAir air;

        Watch(MadeUpAir air) {
            this.air = air;
        }

        @Override
        public void delivered(int port, Payload frame, long timeNanos) {
            delays.recordValue(timeNanos - frame.offeredNanos());
            bytesOverTime[(int) (timeNanos / (durationNanos / bytesOverTime.length + 1))] += frame.bytes();
        }

        @Override
        public void transmitted(int port, Payload frame, Transmission transmission, boolean arrives) {
            air.show(port, frame, transmission, arrives);
        }

        @Override
        public void sending(OnAir<Payload> sent, Transmission asSent) {
            air.show(sent.sender(), sent, asSent);
        }

        @Override
        public void heard(int station, OnAir<Payload> sent, Transmission reception) {
            air.show(station, sent, reception);
        }

        @Override
        public void aired(OnAir<Payload> sent, Transmission reception) {
            air.show(AirListener.FROM_ABOVE, sent, reception);
        }
    }
}
