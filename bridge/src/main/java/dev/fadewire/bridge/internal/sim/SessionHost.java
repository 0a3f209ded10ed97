package dev.fadewire.bridge.internal.sim;

import dev.fadewire.bridge.internal.relay.PairRelay;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.FormatException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a simulator has connected to: a run that waits for it, or a server that makes a run for it. */
public interface SessionHost {
    /**
     * The run that a simulator has been let into.
     *
     * @param stations those that it has claimed, in its order
     * @param pairs decides the fates for stations of role 2
     * @param counters reads each station's seed and counters
     */
    record Run(
            List<SimStation> stations,
            TimeSync timeSync,
            @Nullable PairRelay pairs,
            Supplier<List<Tally>> counters) {}

    /** What a simulator is told of one station's frames. */
    record Tally(long seed, Counters counters) {
        /** By their names in the JSON results. */
        Map<String, Long> values() {
            Map<String, Long> values = new LinkedHashMap<>();
            values.put("seed", seed);
            values.put("received", counters.received());
            values.put("duplicated", counters.duplicated());
            values.put("delivered", counters.delivered());
            values.put("delivered_bytes", counters.deliveredBytes());
            values.put("damaged", counters.damaged());
            values.put("marked", counters.marked());
            values.put("spared", counters.spared());
            values.put("lost", counters.lost());
            for (DropReason reason : DropReason.values()) {
                values.put("lost." + reason.key(), counters.lost(reason));
            }
            values.put("attempts", counters.attempts());
            values.put("retries", counters.retries());
            values.put("collisions", counters.collisions());
            values.put("inside", counters.inside());
            return values;
        }
    }

    /** Says whether there is room for one more connection. */
    default boolean admit(Session session) {
        return true;
    }

    /** Refuses a simulator before its options are read. */
    default void checkHello(Hello hello) throws FormatException {}

    /** Finds or makes the run for a HELLO. The notices reach the simulator's user. */
    Run enter(Hello hello, List<Hello.Option> options, Consumer<String> notices) throws FormatException;

    /** Called once for each connection, before its last message. A failure turns that into an ERROR. */
    void leave(Session session) throws IOException;
}
