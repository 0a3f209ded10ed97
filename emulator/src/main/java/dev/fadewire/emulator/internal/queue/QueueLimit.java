package dev.fadewire.emulator.internal.queue;

/** How much may wait, as in {@code 1000} for frames or {@code 64kB} for bytes. */
public record QueueLimit(long frames, long bytes) {
    /** How many frames of this length fit. */
    public long framesOf(int frameBytes) {
        return Math.min(frames, bytes / frameBytes);
    }
}
