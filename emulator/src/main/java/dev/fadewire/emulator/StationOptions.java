package dev.fadewire.emulator;

import dev.fadewire.emulator.internal.options.Setting;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Where a station on shared air is, and what its radio and its MAC are like. An option that is not given has its default. */
public final class StationOptions {
    private final Map<String, String> texts;

    private StationOptions(Map<String, String> texts) {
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
        return other instanceof StationOptions same && texts.equals(same.texts);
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

        /** The station's position, in metres. */
        public Builder position(double x, double y) {
            return set(Setting.POSITION, x + "," + y);
        }

        /** The transmit power. */
        public Builder powerDbm(double dbm) {
            return set(Setting.POWER, dbm + "dBm");
        }

        /** The weakest signal that the station detects. */
        public Builder sensitivityDbm(double dbm) {
            return set(Setting.SENSITIVITY, dbm + "dBm");
        }

        /** Uses the log-distance path loss model with this exponent. Free space has 2. */
        public Builder pathLossExponent(double exponent) {
            return set(Setting.PROPAGATION, "log-distance:exponent=" + exponent);
        }

        /** Sends an RTS before each frame whose MPDU is longer than this. */
        public Builder rtsThresholdBytes(int bytes) {
            return set(Setting.MAC, "dcf:rts=" + bytes);
        }

        /** Adds the options that a station has in common with the end of a link, such as its rate and its queue. */
        public Builder link(LinkOptions options) {
            texts.putAll(options.toMap());
            return this;
        }

        /** Any option of the command line that has one value, without its dashes, as in {@code option("frequency", "6")}. */
        public Builder option(String name, String value) {
            return link(LinkOptions.builder().option(name, value).build());
        }

        /** The options so far. */
        public StationOptions build() {
            return new StationOptions(texts);
        }

        private Builder set(Setting<?> setting, String text) {
            texts.put(setting.key(), Texts.checked(setting, text));
            return this;
        }
    }
}
