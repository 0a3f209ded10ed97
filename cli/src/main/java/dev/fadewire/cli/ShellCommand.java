package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.internal.shell.NameServers;
import dev.fadewire.cli.internal.shell.Nat;
import dev.fadewire.cli.internal.shell.ShellNamespace;
import dev.fadewire.cli.internal.shell.ShellProcess;
import dev.fadewire.cli.internal.shell.Signals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "shell",
        description =
                "Runs a shell or a command behind a link. Forward is from it to the host, which is at $$FADEWIRE_PEER.")
final class ShellCommand implements CommandWithLink {
    private static final long KILL_TIMEOUT_SECONDS = 5;

    private final LinkFlags options = new LinkFlags(true);

    @Parameters(paramLabel = "COMMAND", description = "The command to run, written after --. Default: your shell.")
    private List<String> command = new ArrayList<>();

    @Option(
            names = "--nat",
            description = "Sets up NAT, so that the command can reach other hosts. It is removed at exit.")
    private boolean usesNat;

    @Mixin
    private LiveRun.Flags flags = new LiveRun.Flags();

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        LinkSettings given = options.seeded();
        long durationNanos = flags.durationNanos().orElse(Long.MAX_VALUE);
        Outputs outputs = options.outputs();
        outputs.leaveStandardOutputTo("the command");
        try (Resources resources = new Resources()) {
            ShellNamespace shellNamespace = resources.add(ShellNamespace.create(usesNat));
            if (!shellNamespace.isRootless()) {
                Nat.sweep(usesNat);
            }
            ScenarioSpec scenario = ScenarioSpec.of(
                    "tap:" + shellNamespace.insideName(),
                    "tap:" + shellNamespace.outsideName(),
                    given,
                    ClockMode.REAL_TIME);
            Wiring wiring = new Wiring(
                    scenario.plans().get(0), List.of(shellNamespace.inside(), shellNamespace.outside(Terminal::warn)));
            LiveRun run = resources.add(LiveRun.open(scenario, List.of(wiring), outputs, flags));
            shellNamespace.addStaticNeighbours();
            if (usesNat) {
                NameServers nameServers = resources.add(new NameServers(shellNamespace, Terminal::warn));
                if (!shellNamespace.isRootless()) {
                    resources.add(new Nat(shellNamespace, nameServers, Terminal::note, Terminal::warn));
                }
            }
            run.announce();
            Process child = ShellProcess.start(command, shellNamespace, Terminal::warn);
            Signals.forwardTo(child, Terminal.isTerminal(0));
            try {
                run.await(child.onExit().completeOnTimeout(child, durationNanos, TimeUnit.NANOSECONDS));
            } finally {
                end(child);
            }
            run.awaitDrained();
            run.finish();
            return child.exitValue();
        }
    }

    private static void end(Process child) {
        child.destroy();
        child.onExit()
                .completeOnTimeout(child, KILL_TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
    }
}
