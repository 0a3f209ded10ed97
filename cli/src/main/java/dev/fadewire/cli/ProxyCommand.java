package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.proxy.ProxySpec;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.options.Setting;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "proxy", description = "Puts a link between UDP clients and their server. Needs no root.")
final class ProxyCommand implements CommandWithLink {
    private final LinkFlags options = new LinkFlags(true);

    @Parameters(
            index = "0",
            paramLabel = "udp:LISTEN",
            description = "Where the clients send to, and the forward direction starts:%n" + ProxySpec.LISTEN_HELP)
    private String listen = "";

    @Parameters(index = "1", paramLabel = "TARGET", description = "The server, as [HOST:]PORT.")
    private String target = "";

    @Mixin
    private LiveRun.Flags flags = new LiveRun.Flags();

    @Override
    public LinkFlags linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        ProxySpec proxy = ProxySpec.parse(listen, target);
        LinkSettings given = options.seeded();
        // A scenario has no form for the proxy's ends, so a recording has the link alone.
        ScenarioSpec scenario = ScenarioSpec.of("", "", given, ClockMode.REAL_TIME);
        Wiring wiring = new Wiring(scenario.plans().get(0), proxy.ends());
        OptionalLong durationNanos = flags.durationNanos();
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (LiveRun run = LiveRun.open(scenario, List.of(wiring), options.outputs(), flags)) {
            if (given.forward().get(Setting.ECN) || given.reverse().get(Setting.ECN)) {
                Terminal.warn(
                        "the proxy does not carry ECN's bits, so --ecn marks nothing, and those datagrams are dropped."
                                + " To test ECN, use 'fadewire shell'.");
            }
            run.runUntil(signalled, durationNanos);
        }
        return 0;
    }
}
