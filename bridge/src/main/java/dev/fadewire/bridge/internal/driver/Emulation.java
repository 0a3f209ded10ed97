package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.AirView;
import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.Site;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.Inlet;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.bridge.internal.sim.Simulators;
import dev.fadewire.bridge.internal.sim.Station;
import dev.fadewire.emulator.internal.link.Counters;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A live run: links between endpoints, their captures, and a driver, all on one loop. */
public final class Emulation implements Closeable {
    /** The most that the frames inside may take. */
    private static final long BUDGET_BYTES =
            Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 4);

    private static final long QUIET_NANOS = 25_000_000;
    private static final int MOST_QUIET_WAITS = 12;

    private record Ends(LinkPlan plan, Endpoint a, Endpoint b) {}

    private final Resources running = new Resources();
    private final Resources onLoop = new Resources();
    private final Resources resources;
    private final Loop loop;
    private final List<Ends> links = new ArrayList<>();
    private final List<Relay> relays = new ArrayList<>();
    private final AirView airView;
    private final Driver driver;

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
        loop = running.add(new Loop());
        running.onClose(() -> loop.closeInOneTurn(onLoop));
        Simulators simulators = onLoop.add(new Simulators(loop, warnings));
        for (Wiring wiring : wirings) {
            Endpoint a = onLoop.add(wiring.a().open(siteOf(wiring, "a", loop, simulators, warnings)));
            Endpoint b = onLoop.add(wiring.b().open(siteOf(wiring, "b", loop, simulators, warnings)));
            links.add(join(wiring.plan(), a, b, clock));
        }
        boolean isLockstep = clock == ClockMode.LOCKSTEP;
        airView = opening.add(AirView.open(
                captures, new Capture.Context(isLockstep ? Capture.Mode.LOCKSTEP : Capture.Mode.REAL_TIME, warnings)));
        PacketPool pool = new PacketPool(BUDGET_BYTES);
        driver = onLoop.add(
                isLockstep ? new Lockstep(loop, simulators.stations(), pool, warnings) : new RealTime(loop, warnings));
        for (Ends link : links) {
            relays.add(new Relay(
                    link.plan(),
                    pool,
                    driver.watch(link.a()),
                    driver.watch(link.b()),
                    airView.of(link.plan().name()),
                    warnings));
        }
        WarmUp.run(links.get(0).plan(), links.get(0).a(), links.get(0).b());
        airView.start();
        loop.call(() -> begin(simulators, pool, warnings)).forEach(CompletableFuture::join);
        resources = opening.transfer();
    }

    /** The ends of each link, as in {@code tap:a <-> udp:127.0.0.1:9000}. */
    public String describe() {
        return links.stream()
                .map(link -> link.a().describe() + " <-> " + link.b().describe())
                .collect(Collectors.joining("; "));
    }

    /** Completes when a lockstep run is over, and fails if any run breaks down. */
    public CompletableFuture<?> outcome() {
        return loop.outcome();
    }

    /** How the run stands, without its captures. Each link takes a turn of the loop, so that many do not hold it up. */
    public Report snapshot() {
        List<Report.OfLink> reports = IntStream.range(0, links.size())
                .mapToObj(i -> loop.call(() -> report(i)))
                .toList();
        return loop.call(
                () -> new Report(driver.nowNanos(), reports, driver.lateness().copy(), Map.of()));
    }

    /** Changes the options of these links, all at one time, which it returns. */
    public long change(List<String> names, Function<Direction, Settings> options) {
        return loop.call(() -> {
            long nowNanos = driver.nowNanos();
            for (int i = 0; i < links.size(); i++) {
                for (Direction direction :
                        names.contains(links.get(i).plan().name()) ? Direction.BOTH : List.<Direction>of()) {
                    relays.get(i).change(direction, options.apply(direction), nowNanos);
                }
            }
            driver.afterBatch();
            return nowNanos;
        });
    }

    /** Closes the ends, writes the rest of the captures, and says what the run did. */
    public Report stop() throws IOException {
        takeLastFrames();
        Report last = loop.call(() -> {
            driver.finish();
            Report report = snapshot();
            loop.closeInOneTurn(onLoop); // in the same turn, so that no frame comes after the count
            return report;
        });
        running.close();
        return new Report(last.durationNanos(), last.links(), last.lateness(), airView.finish());
    }

    @Override
    public void close() throws IOException {
        try (resources) {
            running.close();
        }
    }

    /** What was sent just before the signal to stop may still be in the kernel. A sender that goes on is not waited for long. */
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
        return relays.stream()
                .flatMap(relay -> Direction.BOTH.stream().map(relay::counters))
                .mapToLong(Counters::received)
                .sum();
    }

    private static Ends join(LinkPlan plan, Endpoint a, Endpoint b, ClockMode clock) {
        if (a.describe().equals(b.describe())) {
            throw new InputException("both ends are " + a.describe() + ". Give each its own.");
        }
        for (Endpoint end : List.of(a, b)) {
            if (clock == ClockMode.LOCKSTEP && end.asStation().isEmpty()) {
                throw new InputException(
                        end.describe() + " lives in real time, and cannot keep in lockstep. Use sim: at"
                                + " both ends, or leave --clock out.");
            }
        }
        a.asStation().ifPresent(first -> b.asStation().ifPresent(second -> Station.pair(first, second)));
        return new Ends(plan, a, b);
    }

    private List<CompletableFuture<?>> begin(Simulators simulators, PacketPool pool, Consumer<String> warnings) {
        airView.setEpoch(driver.start(relays));
        List<CompletableFuture<?>> starts = new ArrayList<>();
        for (int i = 0; i < links.size(); i++) {
            starts.add(links.get(i).a().start(new Inlet(relays.get(i), pool, Direction.FORWARD, driver, warnings)));
            starts.add(links.get(i).b().start(new Inlet(relays.get(i), pool, Direction.REVERSE, driver, warnings)));
        }
        simulators.start(driver);
        driver.afterBatch(); // a timeline has work before any frame comes
        return starts;
    }

    private Report.OfLink report(int index) {
        Ends link = links.get(index);
        return new Report.OfLink(
                link.plan().name(),
                link.a().describe(),
                link.b().describe(),
                new Report.Traffic(
                        relays.get(index).read(Direction.FORWARD), link.a().droppedByKernel()),
                new Report.Traffic(
                        relays.get(index).read(Direction.REVERSE), link.b().droppedByKernel()));
    }

    private static Site siteOf(Wiring wiring, String end, Loop loop, Simulators simulators, Consumer<String> warnings) {
        String name = wiring.plan().name().equals(LinkPlan.ONLY_LINK)
                ? end
                : wiring.plan().name() + "." + end;
        return new Site(
                loop, warnings, simulators, name, phrase -> warnings.accept("the end " + name + " " + phrase + "."));
    }
}
