package dev.fadewire.bridge.internal.serve;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Lockstep;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.endpoint.SimEndpoint;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.PairRelay;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.bridge.internal.sim.Hello;
import dev.fadewire.bridge.internal.sim.Session;
import dev.fadewire.bridge.internal.sim.SessionHost;
import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.serializers.FormatException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The run of one connection, from its HELLO to its last message. It has a loop of its own. */
final class ServedRun implements SessionHost {
    private final Loop loop;
    private final RunServer.Setup setup;
    private final RunOutputs outputs;
    private final Resources resources = new Resources();
    private final PacketPool pool = new PacketPool(Emulation.BUDGET_BYTES);

    /** What it takes to end a run. {@code report} writes the last captured frames, and reads the counters. */
    private record Started(Lockstep driver, CaptureSet captures, Supplier<Report> report) {}

    private @Nullable Started started;

    ServedRun(Loop loop, RunServer.Setup setup) {
        this.loop = loop;
        this.setup = setup;
        outputs = setup.outputs().get();
    }

    @Override
    public void checkHello(Hello hello) throws FormatException {
        hello.requireClock(
                ClockMode.LOCKSTEP,
                "a run that Fadewire makes for a simulator is in lockstep, so for real time start 'fadewire link' and give its address");
        if (hello.claims().size() < 2) {
            throw new FormatException("has " + (hello.claims().isEmpty() ? "no station" : "only one station")
                    + "; give it at least two, or give it the address of a Fadewire that has the others");
        }
        if (hello.claims().stream().map(Hello.Claim::role).distinct().count() > 1) {
            throw new FormatException(
                    "has Fadewire carry the frames of some stations, and carries those of others itself; choose one way for a run");
        }
    }

    @Override
    public Run enter(Hello hello, List<Hello.Option> given, Consumer<String> notices) {
        List<SimStation> stations = stationsOf(hello);
        RunOptions options = new RunOptions(hello, given, setup.defaults(), notices);
        RunPlans plans = new RunPlans(options);
        Hello.Role role = hello.claims().get(0).role();
        boolean isLink = plans.isLink(hello.claims());
        if (role == Hello.Role.FATES && !isLink) {
            throw new InputException(
                    "fates for named stations are for the two ends of a plain link. For more, install the error model on all devices at once.");
        }
        Plan plan = role == Hello.Role.PAIRS ? plans.pairs() : isLink ? plans.link() : plans.sharedAir();
        options.addOutputsTo(outputs, isLink);
        outputs.checkHeardBy(List.of(plan));
        Consumer<String> fromAnyThread = text -> loop.executor().execute(() -> notices.accept(text));
        try {
            CaptureSet captures = resources.add(
                    CaptureSet.open(outputs.captures(), new Capture.Context(Capture.Mode.LOCKSTEP, fromAnyThread)));
            Lockstep driver = resources.add(new Lockstep(loop, stations, pool, nobodyElseWaits -> {}));
            WarningLog warningLog = new WarningLog(notices);
            Run run = role == Hello.Role.PAIRS
                    ? startPairs(hello, stations, plans, plan, driver, captures, warningLog)
                    : startRelay(stations, plans, plan, driver, captures, warningLog);
            captures.start();
            return run;
        } catch (IOException | UncheckedIOException e) {
            started = null;
            throw new InputException(
                    Failures.reason(e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e) + ".");
        }
    }

    @Override
    public void leave(Session session) throws IOException {
        try (resources) {
            if (started != null) {
                started.driver.finish();
                Report report = started.report.get().with(started.captures.finish());
                outputs.writeSummaries(report);
                setup.onEnd().accept(session.name(), report);
            }
        }
    }

    private Run startRelay(
            List<SimStation> stations,
            RunPlans plans,
            Plan plan,
            Lockstep driver,
            CaptureSet captures,
            WarningLog warningLog) {
        List<FrameSink> ends = stations.stream()
                .<FrameSink>map(station -> new SimEndpoint(station, warningLog))
                .toList();
        Relay relay = new Relay(plan, pool, ends, captures.of(plan), warningLog);
        if (relay.engine() instanceof MediumEngine<?> air) {
            plans.setPairChannels(air);
        }
        for (SimStation station : stations) {
            station.start(new Ingress(relay, pool, station.order(), driver, warningLog, null));
        }
        driver.start(List.of(relay));
        started = new Started(driver, captures, () -> {
            relay.finish();
            return Report.of(
                    driver.nowNanos(), List.of(plan), List.of(portsOf(relay.running(), stations)), new Histogram(0));
        });
        return new Run(
                stations,
                driver,
                null,
                () -> stations.stream().map(SimStation::tally).toList());
    }

    private Run startPairs(
            Hello hello,
            List<SimStation> stations,
            RunPlans plans,
            Plan plan,
            Lockstep driver,
            CaptureSet captures,
            WarningLog warningLog) {
        PairRelay relay = new PairRelay(plan.portNames(), plans::between, pool, captures.of(plan), warningLog);
        stations.forEach(
                station -> relay.learn(hello.claims().get(station.order()).address(), station.order()));
        started = new Started(driver, captures, () -> {
            relay.finish(driver.nowNanos());
            List<PairRelay.Pair> pairs = relay.pairs();
            return Report.of(
                    driver.nowNanos(),
                    pairs.stream().map(pair -> pair.running().plan()).toList(),
                    pairs.stream()
                            .map(pair -> portsOf(
                                    pair.running(), List.of(stations.get(pair.first()), stations.get(pair.second()))))
                            .toList(),
                    new Histogram(0));
        });
        return new Run(stations, driver, relay, () -> {
            List<Counters> counters = relay.counters();
            return stations.stream()
                    .map(station -> new Tally(plans.seedOf(station.order()), counters.get(station.order())))
                    .toList();
        });
    }

    private static List<Report.OfPort> portsOf(RunningPlan<?> running, List<SimStation> stations) {
        return IntStream.range(0, stations.size())
                .mapToObj(port ->
                        Report.OfPort.of(running, port, stations.get(port).name(), 0))
                .toList();
    }

    private List<SimStation> stationsOf(Hello hello) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        List<SimStation> stations = new ArrayList<>();
        for (Hello.Claim claim : hello.claims()) {
            if (!names.add(SimStation.checkName(claim.station()))) {
                throw new InputException(
                        "two stations are called '" + claim.station() + "'. Give each a name of its own.");
            }
            stations.add(new SimStation(
                    claim.station(), stations.size(), setup.socket().toString()));
        }
        return stations;
    }
}
