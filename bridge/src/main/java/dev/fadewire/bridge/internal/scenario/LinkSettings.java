package dev.fadewire.bridge.internal.scenario;

import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The link options that the user gave, for each of the two directions. */
public record LinkSettings(Settings forward, Settings reverse) {
    public static final LinkSettings NONE = both(Settings.DEFAULTS);

    public static LinkSettings both(Settings settings) {
        return new LinkSettings(settings, settings);
    }

    public Settings of(Direction direction) {
        return direction.choose(forward, reverse);
    }

    /** Returns these settings, overridden by every option that {@code changes} gives. */
    public LinkSettings with(LinkSettings changes) {
        return new LinkSettings(forward.with(changes.forward), reverse.with(changes.reverse));
    }

    public boolean isEmpty() {
        return Stream.of(forward, reverse).allMatch(settings -> settings.given().isEmpty() && !settings.hasPreset());
    }

    /**
     * Like {@link #toKeys}, but nests the options from a preset in a profile block, so that they are read back as a
     * preset.
     */
    public Map<String, Object> toKeysAndProfiles() {
        Map<String, Object> keys = new LinkedHashMap<>();
        boolean agree = forward.hasPreset() == reverse.hasPreset()
                && forward.texts(true).equals(reverse.texts(true));
        for (Direction direction : Direction.BOTH) {
            if (of(direction).hasPreset()) {
                keys.put(
                        (agree ? "" : direction.key() + "-") + OptionReader.PROFILE,
                        of(direction).texts(true));
            }
        }
        keys.putAll(map(settings -> Settings.of(settings.texts(false))).toKeys());
        return keys;
    }

    /** Returns the options by their keys in a file, with a direction prefix only where the directions differ. */
    public Map<String, String> toKeys() {
        Map<String, String> keys = new LinkedHashMap<>();
        for (Setting<?> setting : Setting.ALL) {
            List<Direction> given = Direction.BOTH.stream()
                    .filter(direction -> of(direction).has(setting))
                    .toList();
            boolean agree = given.size() == 2 && forward.text(setting).equals(reverse.text(setting));
            given.forEach(direction -> keys.put(
                    (agree ? "" : direction.key() + "-") + setting.key(),
                    of(direction).text(setting)));
        }
        return keys;
    }

    /** The options that were given, as in {@code delay 20ms, reverse-rate 1mbit}. */
    @Override
    public String toString() {
        return toKeys().entrySet().stream()
                .map(option -> option.getKey() + " " + option.getValue())
                .collect(Collectors.joining(", "));
    }

    LinkSettings map(UnaryOperator<Settings> change) {
        return new LinkSettings(change.apply(forward), change.apply(reverse));
    }

    /** Returns only the options for these directions. */
    LinkSettings onlyFor(List<Direction> directions) {
        return new LinkSettings(
                directions.contains(Direction.FORWARD) ? forward : Settings.DEFAULTS,
                directions.contains(Direction.REVERSE) ? reverse : Settings.DEFAULTS);
    }
}
