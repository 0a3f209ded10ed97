package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.endpoint.DeviceCalls;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.EndpointContext;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.FateListener;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.LoopGuard;
import dev.fadewire.bridge.internal.relay.RecentFrames;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.bridge.internal.sim.SimStation;
import dev.fadewire.bridge.internal.sim.Simulators;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A live run: links between endpoints, their captures, and a driver, all on one loop. */
public final class Emulation implements Closeable {
    /** The memory limit for all frames that are queued or in flight. */
    public static final long BUDGET_BYTES =
            Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 4);

    private static final long QUIET_NANOS = 25_000_000;
    private static final int MOST_QUIET_WAITS = 12;

    private record PlanEndpoints(Plan plan, List<Endpoint> all) {
        String describe() {
            return all.stream().map(Endpoint::describe).collect(Collectors.joining(" <-> "));
        }
    }

    /** A change of options for one port, which is identified by the index of its link or medium and its own. */
    public record PortChange(int plan, int port, Settings options) {}

    private final Resources running = new Resources();
    private final Resources onLoop = new Resources();
    private final Resources resources;
    private final DeviceCalls deviceCalls = onLoop.add(new DeviceCalls());
    private final Loop loop;
    private final List<PlanEndpoints> links = new ArrayList<>();
    private final List<Relay> relays = new ArrayList<>();
    private final CaptureSet captureSet;
    private final Driver driver;
    private final WarningLog warningLog;
    private final HostMonitor hostMonitor;

    /** Opens all ends and captures, or nothing. Frames flow when this returns. */
    public static Emulation start(
            List<Wiring> wirings, ClockMode clock, List<CaptureRequest> captures, Consumer<String> warnings)
            throws IOException {
        try (Resources opening = new Resources()) {
            return new Emulation(wirings, clock, captures, warnings, opening);
        }
    }

    private Emulation(
            List<Wiring> wirings,
            ClockMode clock,
            List<CaptureRequest> captures,
            Consumer<String> warnings,
            Resources opening)
            throws IOException {
        opening.add(running);
        warningLog = new WarningLog(warnings);
        loop = running.add(new Loop());
        running.onClose(() -> loop.closeInOneTurn(onLoop));
        Simulators simulators = onLoop.add(new Simulators(loop, warnings));
        for (Wiring wiring : wirings) {
            List<Endpoint> ends = new ArrayList<>();
            for (Endpoint.Opener end : wiring.ends()) {
                ends.add(onLoop.add(end.open(contextOf(wiring.plan().fullName(ends.size()), simulators))));
            }
            links.add(join(wiring.plan(), ends, clock));
        }
        hostMonitor = running.add(new HostMonitor(
                loop,
                IntStream.range(0, links.size())
                        .mapToObj(i -> new HostMonitor.Watched(links.get(i).all(), () -> received(relays.get(i))))
                        .toList(),
                warningLog));

        boolean isLockstep = clock == ClockMode.LOCKSTEP;
        captureSet = opening.add(CaptureSet.open(
                captures, new Capture.Context(isLockstep ? Capture.Mode.LOCKSTEP : Capture.Mode.REAL_TIME, warnings)));
        PacketPool pool = new PacketPool(BUDGET_BYTES);
        driver = onLoop.add(
                isLockstep
                        ? new Lockstep(loop, simulators.stations(), pool, warnings)
                        : new RealTime(loop, deviceCalls, warnings));
        for (PlanEndpoints link : links) {
            relays.add(new Relay(
                    link.plan(),
                    pool,
                    link.all().stream().map(driver::watch).toList(),
                    captureSet.of(link.plan()),
                    warningLog));
        }
        hostMonitor.inspectDuring(
                () -> WarmUp.run(links.get(0).plan(), links.get(0).all()));
        captureSet.start();
        loop.call(() -> begin(simulators, pool)).forEach(CompletableFuture::join);
        hostMonitor.start();
        resources = opening.transfer();
    }

    /** The ends of each link, as in {@code tap:a <-> udp:127.0.0.1:9000}. */
    public String describe() {
        return links.stream().map(PlanEndpoints::describe).collect(Collectors.joining("; "));
    }

    /** Completes when a lockstep run is over, and fails if any run breaks down. */
    public CompletableFuture<?> outcome() {
        return loop.outcome();
    }

    /** Returns the current counters. Each link is read in a separate task, so that many links do not stall the loop. */
    public Report snapshot() {
        List<List<Report.OfPort>> reports = IntStream.range(0, links.size())
                .mapToObj(i -> loop.call(() -> report(i)))
                .toList();
        List<Plan> plans = links.stream().map(PlanEndpoints::plan).toList();
        return loop.call(() -> Report.of(
                        driver.nowNanos(), plans, reports, driver.lateness().copy())
                .with(captureSet.totals()));
    }

    /** Returns the current counters of one port. */
    public Report.OfPort report(int plan, int port) {
        Endpoint end = links.get(plan).all().get(port);
        return loop.call(
                () -> Report.OfPort.of(relays.get(plan).running(), port, end.describe(), end.droppedByKernel()));
    }

    /** Applies all changes at the same instant, and returns that time. If one is invalid, none is applied. */
    public long change(List<PortChange> changes) {
        if (driver.mode() == ClockMode.LOCKSTEP) {
            throw new InputException(
                    "a change from outside would make a lockstep run unrepeatable. Use a scenario's timeline.");
        }
        return loop.call(() -> {
            long nowNanos = driver.nowNanos();
            changes.forEach(change -> relays.get(change.plan).running().check(change.port, change.options));
            for (PortChange change : changes) {
                Relay relay = relays.get(change.plan);
                relay.advance(nowNanos);
                relay.change(change.port, change.options);
                driver.afterBatch(relay);
            }
            return nowNanos;
        });
    }

    /** Sets the listener for the delivered and lost frames of one link or medium. */
    public void onFate(int plan, FateListener listener) {
        loop.run(() -> relays.get(plan).onFate(listener));
    }

    /** Runs work on the loop once its present turn is over. */
    public void runLater(Runnable work) {
        loop.executor().execute(work);
    }

    public boolean isOnLoop() {
        return loop.executor().inEventLoop();
    }

    /** Closes the ends, writes the rest of the captures, and says what the run did. */
    public Report stop() throws IOException {
        takeLastFrames();
        hostMonitor.finish();
        Report last = loop.call(() -> {
            driver.finish();
            relays.forEach(Relay::finish);
            Report report = snapshot();
            loop.closeInOneTurn(onLoop); // in the same turn, so that no frame comes after the count
            return report;
        });
        running.close();
        return last.with(captureSet.finish());
    }

    @Override
    public void close() throws IOException {
        try (resources) {
            running.close();
        }
    }

    /**
     * Waits briefly for frames that were sent just before the stop signal and are still in the kernel. The wait is
     * bounded, since a sender may never pause.
     */
    private void takeLastFrames() {
        long before = loop.call(this::received);
        for (int waits = 0; waits < MOST_QUIET_WAITS; waits++) {
            LockSupport.parkNanos(QUIET_NANOS);
            long after = loop.call(this::received);
            if (after == before) {
                return;
            }
            before = after;
        }
    }

    private long received() {
        return relays.stream().mapToLong(Emulation::received).sum();
    }

    private static long received(Relay relay) {
        long sum = 0;
        for (int port = 0; port < relay.engine().ports().size(); port++) {
            sum += relay.engine().counters(port).received();
        }
        return sum;
    }

    private static PlanEndpoints join(Plan plan, List<Endpoint> ends, ClockMode clock) {
        Set<String> taken = new HashSet<>();
        for (Endpoint end : ends) {
            if (!taken.add(end.describe())) {
                throw new InputException((plan.isMedium() ? "two stations are " : "both ends are ") + end.describe()
                        + ". Give each its own endpoint.");
            }
            if (clock == ClockMode.LOCKSTEP && end.asStation().isEmpty()) {
                throw new InputException(
                        end.describe()
                                + " works only in real time, and cannot keep in lockstep. Use sim: at both ends, or leave --clock out.");
            }
        }
        if (!plan.isShared()) {
            ends.get(0).asStation().ifPresent(a -> ends.get(1).asStation().ifPresent(b -> SimStation.pair(a, b)));
        }
        return new PlanEndpoints(plan, ends);
    }

    private List<CompletableFuture<?>> begin(Simulators simulators, PacketPool pool) {
        captureSet.setEpoch(driver.start(relays));
        RecentFrames recent = new RecentFrames();
        List<CompletableFuture<?>> starts = new ArrayList<>();
        for (int i = 0; i < links.size(); i++) {
            Carriers.follow(relays.get(i), links.get(i).all(), warningLog);
            for (int port = 0; port < links.get(i).all().size(); port++) {
                LoopGuard guard = driver.mode() == ClockMode.REAL_TIME
                        ? new LoopGuard(relays.get(i), port, pool, recent, warningLog)
                        : null;
                starts.add(links.get(i)
                        .all()
                        .get(port)
                        .start(new Ingress(relays.get(i), pool, port, driver, warningLog, guard)));
            }
        }
        simulators.start(driver);
        relays.forEach(driver::afterBatch); // a timeline has work before any frame comes
        return starts;
    }

    private List<Report.OfPort> report(int plan) {
        return IntStream.range(0, links.get(plan).all().size())
                .mapToObj(port -> report(plan, port))
                .toList();
    }

    private EndpointContext contextOf(String name, Simulators simulators) {
        return new EndpointContext(
                loop,
                warningLog,
                simulators,
                deviceCalls,
                name,
                phrase -> warningLog.warn("the end " + name + " " + phrase + "."));
    }
}
