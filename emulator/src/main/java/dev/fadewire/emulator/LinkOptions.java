package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What happens to the frames that one end of a link, or one station, sends. An option that is not given has its default; in a
 * change, it stays as it is.
 *
 * <pre>{@code
 * LinkOptions.builder().rate(DataRate.ofMbit(10)).delay(Duration.ofMillis(20)).channel(Channel.loss(0.01)).build()
 * }</pre>
 */
public final class LinkOptions {
    private final Map<String, String> texts;

    private LinkOptions(Map<String, String> texts) {
        this.texts = Collections.unmodifiableMap(new TreeMap<>(texts));
    }

    /** Starts with no option given. */
    public static Builder builder() {
        return new Builder();
    }

    /** The options that were given, by their names and as they are written on the command line. */
    public Map<String, String> toMap() {
        return texts;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LinkOptions same && texts.equals(same.texts);
    }

    @Override
    public int hashCode() {
        return texts.hashCode();
    }

    @Override
    public String toString() {
        return texts.toString();
    }

    /** Collects the options, and checks each as it is given. Not thread-safe. */
    public static final class Builder {
        private final Map<String, String> texts = new HashMap<>();

        private Builder() {}

        /** How fast frames are sent. On shared air it must be one of 802.11g's rates. */
        public Builder rate(DataRate rate) {
            return set(Setting.RATE, rate.toString());
        }

        /** The one-way delay. */
        public Builder delay(Duration delay) {
            return set(Setting.DELAY, Texts.of(delay));
        }

        /** Adds a uniform draw between minus and plus this time to the delay. Frames keep their order. */
        public Builder jitter(Duration jitter) {
            return set(Setting.JITTER, Texts.of(jitter));
        }

        /** How many frames may wait for the transmitter. */
        public Builder queueFrames(int frames) {
            return set(Setting.QUEUE, Integer.toString(frames));
        }

        /** What the air does to each frame. */
        public Builder channel(Channel channel) {
            return set(Setting.CHANNEL, channel.toString());
        }

        /** Makes the channel bursty. */
        public Builder bpa(Bpa bpa) {
            return set(Setting.BPA, bpa.toString());
        }

        /** Whether a frame with bit errors is delivered with those bits flipped, in place of being dropped. */
        public Builder deliverDamaged(boolean delivers) {
            return set(Setting.DELIVER_DAMAGED, delivers ? "deliver" : "drop");
        }

        /** Whether every frame is lost. */
        public Builder outage(boolean isOut) {
            return set(Setting.OUTAGE, isOut ? "on" : "off");
        }

        /** The same seed and the same frames give the same result. The default is 0. */
        public Builder seed(long seed) {
            return set(Setting.SEED, Long.toString(seed));
        }

        /** Any single option of the command line, without its dashes, as in {@code option("aqm", "codel")}. */
        public Builder option(String name, String value) {
            return set(Settings.of(Map.of(name, value)).given().get(0), value);
        }

        /** The options so far. */
        public LinkOptions build() {
            return new LinkOptions(texts);
        }

        private Builder set(Setting<?> setting, String text) {
            texts.put(setting.key(), Texts.checked(setting, text));
            return this;
        }
    }
}
