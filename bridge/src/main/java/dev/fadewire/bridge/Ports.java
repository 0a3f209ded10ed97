package dev.fadewire.bridge;

import dev.fadewire.bridge.internal.relay.FateListener;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The ports of a run by their names: {@code LINK.a} and {@code LINK.b} for a link, and a station's own name. */
final class Ports {
    /** Identifies a port by the index of its link or medium, and by its own index there. */
    record Index(int plan, int port) {}

    private final List<Plan> plans;
    private final Map<String, Index> byName = new LinkedHashMap<>();

    Ports(List<Plan> plans) {
        this.plans = plans;
        for (int plan = 0; plan < plans.size(); plan++) {
            for (int port = 0; port < plans.get(plan).ports().size(); port++) {
                String name = plans.get(plan).fullName(port);
                if (byName.put(name, new Index(plan, port)) != null) {
                    throw new InputException(
                            "two ports are called '" + name + "'. Give the link or the station another name.");
                }
            }
        }
    }

    List<String> names() {
        return List.copyOf(byName.keySet());
    }

    Index find(String name) {
        Index index = byName.get(name);
        if (index == null) {
            throw Choices.unknown("port", name, byName.keySet());
        }
        return index;
    }

    /** Adapts a public listener to one link or medium, by turning port indexes into names. */
    FateListener naming(int plan, Consumer<FrameFate> listener) {
        Plan named = plans.get(plan);
        return new FateListener() {
            @Override
            public void delivered(int from, int to, long timeNanos, boolean isDamaged, byte[] bytes) {
                listener.accept(new FrameFate(
                        named.fullName(from),
                        Optional.of(named.fullName(to)),
                        Duration.ofNanos(timeNanos),
                        Optional.empty(),
                        isDamaged,
                        bytes));
            }

            @Override
            public void lost(int from, long timeNanos, DropReason reason, byte[] bytes) {
                listener.accept(new FrameFate(
                        named.fullName(from),
                        Optional.empty(),
                        Duration.ofNanos(timeNanos),
                        Optional.of(reason.key()),
                        false,
                        bytes));
            }
        };
    }
}
