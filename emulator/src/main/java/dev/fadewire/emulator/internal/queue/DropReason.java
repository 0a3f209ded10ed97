package dev.fadewire.emulator.internal.queue;

/**
 * Why a frame that was received is not delivered. The first five are emulated on purpose, and the rest are losses that
 * the user did not ask for.
 */
public enum DropReason {
    CHANNEL("channel", "lost on the channel"),
    QUEUE("queue", "dropped by a full queue"),
    AQM("aqm", "dropped by the AQM"),
    OUTAGE("outage", "lost in an outage"),
    RETRY_LIMIT("retry_limit", "given up after retries"),
    MALFORMED("malformed", "malformed"),
    UNCONVERTIBLE("unconvertible", "of no use to an Ethernet end"),
    UNDELIVERABLE("undeliverable", "not taken by the far end"),
    OVERLOAD("overload", "dropped for lack of memory"),
    LOOP("loop", "dropped to cut a loop");

    private final String key;
    private final String label;

    DropReason(String key, String label) {
        this.key = key;
        this.label = label;
    }

    /** Its name in JSON. */
    public String key() {
        return key;
    }

    /** What follows "frames" in a report. */
    public String label() {
        return label;
    }
}
