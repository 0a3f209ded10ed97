package dev.fadewire.serializers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;

/** Truncates and corrupts bytes, and checks that a parser fails cleanly on them. */
public final class Fuzzing {
    private static final long MOST_ALLOCATED_BYTES = 1 << 20;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** Parsing that may fail. */
    public interface Parsing {
        void run() throws IOException;
    }

    private Fuzzing() {}

    public static byte[] to(byte[] bytes, long seed) {
        Random random = new Random(seed);
        byte[] harmed = Arrays.copyOf(bytes, random.nextBoolean() ? bytes.length : random.nextInt(bytes.length + 1));
        for (int changes = random.nextInt(4); changes > 0 && harmed.length > 0; changes--) {
            int[] values = {0, 0xff, 0x80, random.nextInt(256), 1 << random.nextInt(8)};
            harmed[random.nextInt(harmed.length)] = (byte) values[random.nextInt(values.length)];
        }
        return harmed;
    }

    /**
     * Asserts that parsing succeeds or throws a {@link FormatException}, and allocates little. Only the second run is
     * measured, since the first may load classes.
     */
    public static void assertSurvives(Parsing parsing) throws IOException {
        long before = 0;
        for (int run = 0; run < 2; run++) {
            before = THREADS.getCurrentThreadAllocatedBytes();
            try {
                parsing.run();
            } catch (FormatException typed) {
                assertThat(typed.getMessage()).isNotBlank();
            }
        }
        assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(MOST_ALLOCATED_BYTES);
    }
}
