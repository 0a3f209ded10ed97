package dev.fadewire.cli.internal.scenario;

import dev.fadewire.bridge.internal.driver.Wiring;
import dev.fadewire.bridge.internal.endpoint.Endpoints;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.bridge.internal.sim.ClockMode;
import java.util.List;
import java.util.stream.Stream;

/** Links, and what happens to them over time. Each live command makes one, so that any run can be recorded. */
public record Scenario(List<Link> links, List<Step> timeline, ClockMode clock) {
    /** One link, with its ends as they were written. */
    public record Link(String name, String a, String b, Options options) {}

    /** One link that does not change. */
    public static Scenario of(String a, String b, Options options, ClockMode clock) {
        return new Scenario(List.of(new Link(LinkPlan.ONLY_LINK, a, b, options)), List.of(), clock);
    }

    /** The same with these options over each link's own, and the others beneath. */
    public Scenario with(Options beneath, Options over) {
        return new Scenario(
                links.stream()
                        .map(link -> new Link(
                                link.name,
                                link.a,
                                link.b,
                                beneath.with(link.options).with(over)))
                        .toList(),
                timeline,
                clock);
    }

    /** The same with further steps. */
    public Scenario with(List<Step> steps) {
        return new Scenario(
                links, Stream.concat(timeline.stream(), steps.stream()).toList(), clock);
    }

    public LinkPlan planOf(Link link) {
        List<Step> own = timeline.stream().filter(step -> step.isFor(link.name)).toList();
        return new LinkPlan(link.name, link.options.forward(), link.options.reverse(), Timeline.of(link.options, own));
    }

    /** Checks all that can be checked without opening anything. */
    public List<Wiring> wirings() {
        return links.stream()
                .map(link -> new Wiring(planOf(link), Endpoints.parse(link.a), Endpoints.parse(link.b)))
                .toList();
    }
}
