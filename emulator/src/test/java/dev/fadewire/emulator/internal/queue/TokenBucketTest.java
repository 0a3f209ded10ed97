package dev.fadewire.emulator.internal.queue;

import static dev.fadewire.emulator.internal.queue.QueueRig.MILLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.queue.QueueRig.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** At 8 Mbit/s, the tokens for a frame of 1000 bytes take 1 ms. */
class TokenBucketTest {
    @Test
    void startsFullAndRefillsUpToItsBurst() {
        QueueRig rig = new QueueRig("rate 8mbit,burst=2500")
                .offer(4, 0, 1000, 0)
                .offer(2, 0, 1000, 3 * MILLI)
                .offer(4, 0, 1000, 100_000_000 * MILLI)
                .finish();

        assertThat(rig.delivered)
                .extracting(Outcome::delayMillis)
                .containsExactly(0.0, 0.0, 0.5, 1.5, 0.0, 0.5, 0.0, 0.0, 0.5, 1.5);
    }

    /** A frame that is larger than the bucket waits for the rest of its tokens. */
    @ParameterizedTest
    @ValueSource(longs = {64_000, 1})
    void isExactAtARateThatDividesNothing(long burstBytes) {
        long bitsPerSecond = 77_777_777_777L;
        QueueRig rig = new QueueRig("queue unlimited rate " + bitsPerSecond + "bit,burst=" + burstBytes)
                .offer(20_000, 0, 1000, 0)
                .finish();

        assertThat(rig.delivered.get(19_999).timeNanos())
                .isEqualTo((20_000_000 - burstBytes) * 8_000_000_000L / bitsPerSecond + 1);
    }

    @Test
    void aChangeKeepsTheTokensThatFitAndAddsNone() {
        QueueRig rig = new QueueRig("rate 8mbit,burst=1GiB")
                .change("rate 8mbit,burst=2kB")
                .offer(1, 0, 1000, 0)
                .change("rate 4mbit,burst=64kB")
                .offer(2, 0, 1000, 0)
                .finish();

        assertThat(rig.delivered).extracting(Outcome::delayMillis).containsExactly(0.0, 0.0, 2.0);
    }

    @Test
    void theLookaheadCountsNoTimeAtTheRate() {
        assertThat(new QueueRig("rate 8mbit delay 5ms").engine.leastLatencyNanos(1000))
                .isEqualTo(6 * MILLI);
        assertThat(new QueueRig("rate 8mbit,burst=2kB delay 5ms").engine.leastLatencyNanos(1000))
                .isEqualTo(5 * MILLI);
    }

    @Test
    void sharedAirRefusesIt() {
        assertThatThrownBy(() -> new QueueRig("mac dcf rate 6mbit,burst=2kB"))
                .hasMessageContaining("Leave the burst out");
    }
}
