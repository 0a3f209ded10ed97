package dev.fadewire.cli;

import dev.fadewire.bridge.internal.driver.LiveLink;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.link.Settings;
import dev.fadewire.emulator.internal.text.Units;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "link", description = "Runs a live link between two endpoints.")
final class LinkCommand implements CommandWithLink {
    private final LinkOptions options = new LinkOptions();

    @Parameters(index = "0", paramLabel = "A", description = "One end:%n" + Endpoints.HELP)
    private String a = "";

    @Parameters(index = "1", paramLabel = "B", description = "The other end.")
    private String b = "";

    @Option(names = "--duration", paramLabel = "TIME", description = "Stops after so long, and not only on a signal.")
    private @Nullable String duration;

    @Override
    public LinkOptions linkOptions() {
        return options;
    }

    @Override
    public Integer call() throws IOException {
        LinkPlan plan = options.plan(Settings.DEFAULTS);
        Endpoint.Plan endA = Endpoints.parse(a);
        Endpoint.Plan endB = Endpoints.parse(b);
        long durationNanos =
                duration == null ? Long.MAX_VALUE : Flag.read("--duration", duration, Units::positiveNanos);
        Outputs outputs = options.outputs();
        CompletableFuture<Boolean> signalled = StopSignal.listen();
        try (Listing listing = new Listing();
                LiveLink link =
                        LiveLink.start(plan, endA, endB, listing.withOwnCapture(outputs.captures()), Terminal::warn)) {
            listing.announce(link, plan);
            CompletableFuture.anyOf(
                            signalled.completeOnTimeout(false, durationNanos, TimeUnit.NANOSECONDS), link.failure())
                    .join();
            outputs.report(link.stop(), Direction.BOTH);
        }
        return 0;
    }
}
