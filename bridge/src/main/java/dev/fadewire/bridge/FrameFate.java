package dev.fadewire.bridge;

import java.time.Duration;
import java.util.Optional;

/**
 * What has become of one frame. On shared air, a broadcast has a fate for each station that received it.
 *
 * @param from the port at which it entered
 * @param to the port at which it came out; empty if it was lost
 * @param time when that happened, counted from the start of the run
 * @param reason why it was lost, as a key of {@link Counts#lost}; empty if it came out
 * @param damaged whether it came out with bit errors
 * @param bytes the listener's own copy: as it came out, or else as it was sent
 */
@SuppressWarnings("ArrayRecordComponent") // callers pass the bytes to sockets, which take arrays
public record FrameFate(
        String from, Optional<String> to, Duration time, Optional<String> reason, boolean damaged, byte[] bytes) {
    /** Whether it came out at another port. */
    public boolean delivered() {
        return to.isPresent();
    }
}
