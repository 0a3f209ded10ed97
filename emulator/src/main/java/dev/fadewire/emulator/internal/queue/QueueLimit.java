package dev.fadewire.emulator.internal.queue;

/** How much may wait, as in {@code 1000} for frames or {@code 64kB} for bytes. */
public record QueueLimit(long frames, long bytes) {
    /** Memory runs out before this is reached. */
    public static final QueueLimit UNLIMITED = new QueueLimit(Integer.MAX_VALUE, Long.MAX_VALUE);

    boolean holds(long someFrames, long someBytes) {
        return someFrames <= frames && someBytes <= bytes;
    }

    /** How many frames of this length fit. */
    public long framesOf(int frameBytes) {
        return Math.min(frames, bytes / frameBytes);
    }
}
