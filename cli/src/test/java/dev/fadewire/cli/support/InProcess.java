package dev.fadewire.cli.support;

import dev.fadewire.bridge.internal.driver.Emulation;
import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A live run inside the test's own JVM, for tests that need many runs or several links. */
public final class InProcess implements AutoCloseable {
    public final List<String> warnings = new CopyOnWriteArrayList<>();
    public final Emulation emulation;

    /** Options are as in {@code delay 1ms seed 7}, and each two ends make a link. */
    public InProcess(ClockMode clock, String options, String... ends) throws IOException {
        Settings settings = Settings.DEFAULTS;
        List<String> words = Shell.words(options);
        for (int i = 0; i < words.size(); i += 2) {
            settings = settings.with(Settings.of(Map.of(words.get(i), words.get(i + 1))));
        }
        List<Wiring> wirings = new ArrayList<>();
        for (int i = 0; i < ends.length; i += 2) {
            Plan plan = Plan.link(i == 0 ? Plan.ONLY_LINK : "link" + i, settings, settings, List.of());
            wirings.add(new Wiring(plan, List.of(Endpoints.parse(ends[i]), Endpoints.parse(ends[i + 1]))));
        }
        emulation = Emulation.start(wirings, clock, List.of(), warnings::add);
    }

    /** The port of the first, second or later end. */
    public int port(int index) {
        return portIn(emulation.describe(), index);
    }

    public static int portIn(String readyLine, int index) {
        return Integer.parseInt(Pattern.compile("127\\.0\\.0\\.1:(\\d+)")
                .matcher(readyLine)
                .results()
                .toList()
                .get(index)
                .group(1));
    }

    public void awaitWarning(String phrase) {
        Shell.await(
                "the warning '" + phrase + "'", () -> warnings.stream().anyMatch(warning -> warning.contains(phrase)));
    }

    /** Why the run broke down. */
    public String failure() {
        return emulation
                .outcome()
                .handle((done, failure) -> failure.getMessage())
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    @Override
    public void close() throws IOException {
        emulation.close();
    }
}
