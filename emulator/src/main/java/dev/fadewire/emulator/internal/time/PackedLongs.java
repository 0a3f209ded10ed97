package dev.fadewire.emulator.internal.time;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * A growing list of numbers, for long series of measurements. Each block keeps its numbers as multiples of their common
 * step above the least, in as few bytes as that needs. Reading takes constant time, and is thread-safe once nothing is added.
 */
public final class PackedLongs implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BLOCK_SIZE = 256;

    private final ArrayList<Block> blocks = new ArrayList<>();
    private final long[] open = new long[BLOCK_SIZE];
    private int size;

    /** Adds a number, whose size must be below 2^62. */
    public void add(long value) {
        open[size++ % BLOCK_SIZE] = value;
        if (size % BLOCK_SIZE == 0) {
            blocks.add(new Block(open));
        }
    }

    public long get(int index) {
        return index / BLOCK_SIZE < blocks.size()
                ? blocks.get(index / BLOCK_SIZE).get(index % BLOCK_SIZE)
                : open[index % BLOCK_SIZE];
    }

    public int size() {
        return size;
    }

    private static final class Block implements Serializable {
        private static final long serialVersionUID = 1;

        private final long least;
        private final long step;
        private final int width;
        private final byte[] bytes;

        Block(long[] values) {
            least = Arrays.stream(values).min().orElseThrow();
            long common = 0;
            long most = least;
            for (long value : values) {
                common = common == 1 ? 1 : ArithmeticUtils.gcd(common, value - least);
                most = Math.max(most, value);
            }
            step = Math.max(1, common);
            width = (Long.SIZE - Long.numberOfLeadingZeros((most - least) / step) + 7) / 8;
            bytes = new byte[width * values.length];
            for (int index = 0; index < values.length; index++) {
                long steps = (values[index] - least) / step;
                for (int i = 0; i < width; i++) {
                    bytes[index * width + i] = (byte) (steps >>> (8 * i));
                }
            }
        }

        long get(int index) {
            long steps = 0;
            for (int i = 0; i < width; i++) {
                steps |= (bytes[index * width + i] & 0xffL) << (8 * i);
            }
            return least + step * steps;
        }
    }
}
