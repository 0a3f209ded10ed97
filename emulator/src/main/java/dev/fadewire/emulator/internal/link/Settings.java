package dev.fadewire.emulator.internal.link;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The options of one direction of a link, as the user wrote them. Immutable, and always valid. */
public final class Settings {
    public static final Settings DEFAULTS = new Settings(Map.of());

    private record Value(String text, Object parsed) {}

    private final Map<Setting<?>, Value> values;

    private Settings(Map<Setting<?>, Value> values) {
        this.values = values;
    }

    /**
     * The same with one option changed.
     *
     * @throws InputException if the text is no value of the option
     */
    public Settings with(Setting<?> setting, String text) {
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.put(setting, new Value(text.strip(), setting.parse(text.strip())));
        return new Settings(changed);
    }

    @SuppressWarnings("unchecked") // with() took the value from this very setting
    public <T> T get(Setting<T> setting) {
        Value value = values.get(setting);
        return value == null ? setting.parse(setting.defaultText()) : (T) value.parsed();
    }

    public String text(Setting<?> setting) {
        Value value = values.get(setting);
        return value == null ? setting.defaultText() : value.text();
    }

    /** The options that were given, as in {@code delay 20ms, seed 7}. */
    @Override
    public String toString() {
        return Setting.ALL.stream()
                .filter(values::containsKey)
                .map(setting -> setting.key() + " " + text(setting))
                .collect(Collectors.joining(", "));
    }
}
