package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Spec;
import dev.fadewire.emulator.internal.text.Units;

/**
 * A steady rate, as in {@code 10mbit} or {@code 8mbit,overhead=10,cell=48,cell-overhead=5}.
 *
 * @param bitsPerSecond 0 for no limit
 * @param overhead bytes added to each frame, or taken from it
 * @param cell if not 0, frames go in whole cells of so many bytes, each with its own overhead
 */
public record Rate(long bitsPerSecond, int overhead, int cell, int cellOverhead) {
    static Rate parse(String text) {
        Spec spec = Spec.parseValue(text).allow("overhead", "cell", "cell-overhead");
        return new Rate(
                spec.subject().equalsIgnoreCase("unlimited") ? 0 : Units.bitsPerSecond(spec.subject()),
                bytes(spec, "overhead", -0xffff),
                bytes(spec, "cell", 0),
                bytes(spec, "cell-overhead", -0xffff));
    }

    /** How long a frame takes; 0 without a limit. */
    public double nanosFor(int frameBytes) {
        return bitsPerSecond == 0 ? 0 : 8e9 * (double) chargedBytes(frameBytes) / (double) bitsPerSecond;
    }

    /** What a frame takes of the rate. */
    long chargedBytes(int frameBytes) {
        long bytes = Math.max(0, frameBytes + overhead);
        return cell == 0 ? bytes : Math.min(1 << 28, (bytes + cell - 1) / cell * Math.max(0, cell + cellOverhead));
    }

    private static int bytes(Spec spec, String key, int least) {
        return spec.get(key, text -> (int) Units.count(text, least, 0xffff)).orElse(0);
    }
}
