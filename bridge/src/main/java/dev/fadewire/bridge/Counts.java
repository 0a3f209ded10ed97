package dev.fadewire.bridge;

import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A snapshot of the counters for the frames that entered at one port. Always, received + duplicated = delivered + lost
 * + inside, where inside counts the frames that are still queued or in flight.
 */
public final class Counts {
    private final Counters counters;

    Counts(Counters counters) {
        this.counters = counters.copy();
    }

    public long received() {
        return counters.received();
    }

    public long duplicated() {
        return counters.duplicated();
    }

    public long delivered() {
        return counters.delivered();
    }

    /**
     * Returns the lost frames by reason, with the keys of the summary's {@code lost}, such as {@code channel} and
     * {@code queue}.
     */
    public Map<String, Long> lost() {
        return Stream.of(DropReason.values()).collect(Collectors.toUnmodifiableMap(DropReason::key, counters::lost));
    }

    public long inside() {
        return counters.inside();
    }

    /** On shared air, the attempts that followed a frame's first. */
    public long retries() {
        return counters.retries();
    }

    @Override
    public String toString() {
        Map<String, Long> lost = new TreeMap<>(lost());
        lost.values().removeIf(frames -> frames == 0);
        return "received " + received() + ", duplicated " + duplicated() + ", delivered " + delivered() + ", lost "
                + lost + ", inside " + inside();
    }
}
