package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.internal.control.ControlServer;
import dev.fadewire.cli.internal.control.Controls;
import dev.fadewire.cli.internal.report.StatusLine;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * What all live commands share: the emulation, its registration for Wireshark and ctl, its control server, and the
 * final report.
 */
final class LiveRun implements Closeable {
    private static final long QUIET_SECONDS = 5;

    /** The flags of a live command. */
    static final class Flags {
        @Option(
                names = "--duration",
                paramLabel = "TIME",
                description = "Stops after this time. Default: a scenario's duration, or else no limit.")
        private @Nullable String duration;

        @Option(
                names = "--web",
                paramLabel = "PORT",
                description = "Serves a dashboard and /metrics on this port of loopback.")
        private @Nullable String web;

        @Option(
                names = "--record",
                paramLabel = "FILE",
                description = "At exit, saves the run as a scenario file, with the changes made while it ran.")
        private @Nullable String recording;

        OptionalLong durationNanos() {
            return duration == null
                    ? OptionalLong.empty()
                    : OptionalLong.of(Flag.read("--duration", duration, Units::positiveNanos));
        }
    }

    private final Resources resources;
    private final Emulation emulation;
    private final ControlServer server;
    private final Controls controls;
    private final Outputs outputs;
    private final RunRegistration registration;
    private final ScenarioSpec scenario;
    private final @Nullable String recording;
    private final @Nullable String dashboard;

    /**
     * Opens everything or nothing. The wirings are passed separately, because {@code shell} has endpoints that a
     * scenario cannot express.
     */
    static LiveRun open(ScenarioSpec scenario, List<Wiring> wirings, Outputs outputs, Flags flags) throws IOException {
        try (Resources opening = new Resources()) {
            return new LiveRun(scenario, wirings, outputs, flags, opening);
        }
    }

    private LiveRun(ScenarioSpec scenario, List<Wiring> wirings, Outputs outputs, Flags flags, Resources opening)
            throws IOException {
        this.scenario = scenario;
        this.outputs = outputs;
        recording = flags.recording;
        if (recording != null) {
            outputs.claimForLater("--record", recording);
        }
        outputs.checkHeardBy(wirings.stream().map(Wiring::plan).toList());
        registration = opening.add(new RunRegistration());
        server = opening.add(new ControlServer());
        dashboard = flags.web == null
                ? null
                : server.listenOnPort(Flag.read("--web", flags.web, text -> (int) Units.count(text, 0, 0xffff)));
        AttachPrecautions.take(scenario);
        emulation = opening.add(Emulation.start(
                wirings, scenario.clock(), registration.withOwnCapture(outputs.captures()), Terminal::warn));
        opening.add(server); // again, so that it closes before what it controls
        controls = new Controls(emulation, scenario, Terminal::say);
        registration.serve(server);
        server.start(controls);
        resources = opening.transfer();
    }

    /** Tells the user, and other commands, that frames flow. */
    void announce() {
        registration.announce(emulation.describe());
        if (dashboard != null) {
            Terminal.say("dashboard " + dashboard);
        }
        boolean isAlone = scenario.links().size() == 1 && scenario.stations().isEmpty();
        Settings first = scenario.links().isEmpty()
                ? scenario.stations().get(0).settings()
                : scenario.links().get(0).options().forward();
        Terminal.say("ready " + emulation.describe() + " ("
                + (isAlone ? scenario.links().get(0).options() : "seed " + first.text(Setting.SEED)) + ")");
    }

    /** Runs until a signal or the end of the duration, and then reports. On a terminal it shows a status line. */
    void runUntil(CompletableFuture<Boolean> signalled, OptionalLong durationNanos) throws IOException {
        announce();
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        try {
            watchOn(timer);
            await(signalled.completeOnTimeout(false, durationNanos.orElse(Long.MAX_VALUE), TimeUnit.NANOSECONDS));
        } finally {
            timer.shutdownNow();
            Terminal.endStatus();
            finish(); // a run that fails still has its captures and counters
        }
    }

    /** Waits until the future completes or the run ends by itself. */
    void await(CompletableFuture<?> end) {
        CompletableFuture.anyOf(end, emulation.outcome()).join();
    }

    /** Waits a few seconds at most for the link to empty, since a command's last frames may still be in flight. */
    void awaitDrained() {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(QUIET_SECONDS);
        do {
            LockSupport.parkNanos(10_000_000);
        } while (controls.status().total(Direction.BOTH).inside() > 0 && System.nanoTime() - deadline < 0);
    }

    /** Stops, and writes all that was asked for. */
    void finish() throws IOException {
        server.close();
        outputs.report(emulation.stop(), Direction.BOTH);
        if (recording != null) {
            Outputs.writeWhole(recording, out -> out.write(controls.recording().getBytes(UTF_8)));
        }
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // both end with the timer
    private void watchOn(ScheduledExecutorService timer) {
        if (scenario.clock() == ClockMode.REAL_TIME) {
            timer.schedule(this::warnOfSilence, QUIET_SECONDS, TimeUnit.SECONDS);
        }
        if (Terminal.isTerminal(2)) {
            StatusLine line = new StatusLine();
            timer.scheduleAtFixedRate(() -> Terminal.showStatus(line.next(controls.status())), 0, 1, TimeUnit.SECONDS);
        }
    }

    private void warnOfSilence() {
        Report report = controls.status();
        List<String> silent = Stream.concat(
                        report.links().stream().map(link -> List.of(link.a(), link.b())), Stream.of(report.stations()))
                .filter(ends -> !ends.isEmpty()
                        && ends.stream().allMatch(end -> end.counters().received() == 0))
                .map(ends -> ends.stream().map(Report.OfPort::endpoint).collect(Collectors.joining(" <-> ")))
                .toList();
        if (!silent.isEmpty()) {
            Terminal.warn("no frame has come in " + QUIET_SECONDS + " seconds on " + String.join("; ", silent)
                    + ". Check that traffic is routed into it, or sent to its port.");
        }
    }
}
