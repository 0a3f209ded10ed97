package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.TrafficParser;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.simulation.Flow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Who sends what when a scenario is simulated. */
public final class Flows {
    static final String TRAFFIC = "traffic";
    static final String REVERSE_TRAFFIC = "reverse-traffic";
    static final String TO = "to";
    private static final String SILENCE = "none";
    static final Map<String, Integer> GROUPS = Map.of("all", Flow.ALL, "nearest", Flow.NEAREST);

    private final List<Flow> flows = new ArrayList<>();
    private final @Nullable String defaultTraffic;

    private Flows(@Nullable String defaultTraffic) {
        this.defaultTraffic = defaultTraffic;
    }

    /**
     * Builds the workload. A link sends forward. A station sends if it has its own traffic or destination; if none has,
     * all send to the first station.
     *
     * @param defaultTraffic the traffic of the senders that have none of their own
     */
    public static Workload of(ScenarioSpec scenario, @Nullable String defaultTraffic) {
        Flows all = new Flows(defaultTraffic);
        for (int plan = 0; plan < scenario.links().size(); plan++) {
            Map<String, String> keys = scenario.links().get(plan).traffic();
            all.add(plan, 0, 1, keys.get(TRAFFIC));
            all.add(plan, 1, 0, keys.getOrDefault(REVERSE_TRAFFIC, SILENCE));
        }
        boolean allSend = scenario.stations().stream()
                .flatMap(station -> station.traffic().values().stream())
                .allMatch(SILENCE::equalsIgnoreCase);
        Map<String, Integer> destinations = new HashMap<>(GROUPS);
        IntStream.range(0, scenario.stations().size())
                .forEach(port ->
                        destinations.put(scenario.stations().get(port).name().toLowerCase(Locale.ROOT), port));
        for (int port = 0; port < scenario.stations().size(); port++) {
            Map<String, String> keys = scenario.stations().get(port).traffic();
            int to = keys.containsKey(TO) ? Choices.pick("station", keys.get(TO), destinations) : port == 0 ? 1 : 0;
            if (to != port && (allSend ? port > 0 : !keys.isEmpty())) {
                all.add(scenario.links().size(), port, to, keys.get(TRAFFIC));
            }
        }
        if (all.flows.isEmpty()) {
            throw new InputException(
                    "nobody sends any traffic. Give a link a 'traffic' key, or set a station's 'to' to another station.");
        }
        return new Workload(scenario.plans(), all.flows);
    }

    static String check(String traffic) {
        if (!traffic.equalsIgnoreCase(SILENCE)) {
            TrafficParser.parse(traffic);
        }
        return traffic;
    }

    private void add(int plan, int from, int to, @Nullable String own) {
        String text = own == null ? defaultTraffic : own;
        if (text == null) {
            throw new InputException("there is no traffic. Add some, as in --traffic saturated:bytes=1500.");
        }
        if (!text.equalsIgnoreCase(SILENCE)) {
            flows.add(new Flow(plan, from, to, TrafficParser.parse(text)));
        }
    }
}
