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
        description = "Runs a shell or a command behind a link. Forward is from it to the outside, $$FADEWIRE_PEER.")
final class ShellCommand implements CommandWithLink {
    private static final long LAST_WORDS_SECONDS = 5;

    private final LinkFlags options = new LinkFlags(true);

    @Parameters(paramLabel = "COMMAND", description = "After --, what to run in place of your shell.")
    private List<String> command = new ArrayList<>();

    @Option(names = "--nat", description = "Lets it reach beyond this host. That is undone at exit.")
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
            ShellNamespace enclosure = resources.add(ShellNamespace.create());
            Nat.sweep(usesNat);
            ScenarioSpec scenario = ScenarioSpec.of(
                    "tap:" + enclosure.insideName(), "tap:" + enclosure.outsideName(), given, ClockMode.REAL_TIME);
            Wiring wiring =
                    new Wiring(scenario.plans().get(0), List.of(enclosure.inside(), enclosure.outside(Terminal::warn)));
            LiveRun run = resources.add(LiveRun.open(scenario, List.of(wiring), outputs, flags));
            enclosure.introduce();
            if (usesNat) {
                resources.add(new Nat(
                        enclosure,
                        resources.add(new NameServers(enclosure, Terminal::warn)),
                        Terminal::note,
                        Terminal::warn));
            }
            run.announce();
            Process guest = ShellProcess.start(command, enclosure, Terminal::warn);
            Signals.forwardTo(guest, Terminal.isTerminal(0));
            try {
                run.await(guest.onExit().completeOnTimeout(guest, durationNanos, TimeUnit.NANOSECONDS));
            } finally {
                end(guest);
            }
            run.letFramesOut();
            run.finish();
            return guest.exitValue();
        }
    }

    private static void end(Process guest) {
        guest.destroy();
        guest.onExit()
                .completeOnTimeout(guest, LAST_WORDS_SECONDS, TimeUnit.SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
    }
}
