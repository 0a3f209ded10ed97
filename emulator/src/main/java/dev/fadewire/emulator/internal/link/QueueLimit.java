package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Units;
import java.util.Locale;

/** How much may wait, as in {@code 1000} for frames or {@code 64kB} for bytes. */
public record QueueLimit(long frames, long bytes) {
    /** How many frames of this length fit. */
    public long framesOf(int frameBytes) {
        return Math.min(frames, bytes / frameBytes);
    }

    static QueueLimit parse(String text) {
        return text.toLowerCase(Locale.ROOT).endsWith("b")
                ? new QueueLimit(Integer.MAX_VALUE, Units.bytes(text))
                : new QueueLimit(Units.count(text, 0, 100_000_000), Long.MAX_VALUE);
    }
}
