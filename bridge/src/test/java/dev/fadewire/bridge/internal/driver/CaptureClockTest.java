package dev.fadewire.bridge.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CaptureClockTest {
    @Test
    void neverGoesBackAndKeepsTheGapsAfterAReset() {
        CaptureClock clock = new CaptureClock();
        long hour = 3_600_000_000_000L;

        assertThat(LongStream.of(hour, hour + 10, hour + 9, hour + 11, 5, 7).map(clock::advanceTo))
                .containsExactly(0L, 10L, 10L, 11L, 11L, 13L);
    }

    @Test
    void doesNotOverflow() {
        CaptureClock clock = new CaptureClock();

        assertThat(LongStream.of(-1, 1, -1, 1, -1, 1)
                        .map(sign -> sign * (Long.MAX_VALUE / 2))
                        .map(clock::advanceTo)
                        .boxed()
                        .toList())
                .isSorted();
    }
}
