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

/** Link options for the two directions, as far as they were given. */
public record LinkSettings(Settings forward, Settings reverse) {
    public static final LinkSettings NONE = both(Settings.DEFAULTS);

    public static LinkSettings both(Settings settings) {
        return new LinkSettings(settings, settings);
    }

    public Settings of(Direction direction) {
        return direction.choose(forward, reverse);
    }

    /** The same with all that was given in the other. */
    public LinkSettings with(LinkSettings changes) {
        return new LinkSettings(forward.with(changes.forward), reverse.with(changes.reverse));
    }

    public boolean isEmpty() {
        return Stream.of(forward, reverse).allMatch(settings -> settings.given().isEmpty() && !settings.hasPreset());
    }

    /** As {@link #toKeys}, but with what a preset has set in a block of its own, so that it stays a preset. */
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

    /** By the keys of a file, with a direction's prefix only where the two differ. */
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

    /** Without what was given for other directions than these. */
    LinkSettings onlyFor(List<Direction> directions) {
        return new LinkSettings(
                directions.contains(Direction.FORWARD) ? forward : Settings.DEFAULTS,
                directions.contains(Direction.REVERSE) ? reverse : Settings.DEFAULTS);
    }
}
