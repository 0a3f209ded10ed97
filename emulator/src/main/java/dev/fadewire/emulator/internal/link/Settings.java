package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The options of one direction of a link, as the user wrote them. Immutable, and always valid. */
public final class Settings implements Serializable {
    public static final Settings DEFAULTS = new Settings(Map.of());

    private record Value(String text, Object parsed) {}

    /** Settings travel to other machines as their texts. */
    private record Texts(Map<String, String> byKey) implements Serializable {
        private Object readResolve() {
            return of(byKey);
        }
    }

    private final Map<Setting<?>, Value> values;

    private Settings(Map<Setting<?>, Value> values) {
        this.values = values;
    }

    /** From the texts of options, by their keys. */
    public static Settings of(Map<String, String> texts) {
        Map<String, Setting<?>> known = Setting.ALL.stream().collect(Collectors.toMap(Setting::key, each -> each));
        Settings settings = DEFAULTS;
        for (Map.Entry<String, String> text : texts.entrySet()) {
            Setting<?> setting = Choices.pick("option", text.getKey(), known);
            try {
                settings = settings.with(setting, text.getValue());
            } catch (InputException e) {
                throw e.at(setting.key());
            }
        }
        return settings;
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

    /** The same with all that was given in the other. */
    public Settings with(Settings changes) {
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.putAll(changes.values);
        return new Settings(changed);
    }

    /** This one's values, given or not, for the options that the other was given: what undoes the other. */
    public Settings undoing(Settings changes) {
        Map<Setting<?>, Value> former = new HashMap<>();
        changes.given().forEach(setting -> former.put(setting, new Value(text(setting), get(setting))));
        return new Settings(former);
    }

    /** The options that were given, in the order of the help. */
    public List<Setting<?>> given() {
        return Setting.ALL.stream().filter(values::containsKey).toList();
    }

    public boolean has(Setting<?> setting) {
        return values.containsKey(setting);
    }

    public boolean differs(Settings other, Setting<?> setting) {
        return !text(setting).equals(other.text(setting));
    }

    @SuppressWarnings("unchecked") // with() took the value from this very setting
    public <T> T get(Setting<T> setting) {
        Value value = values.get(setting);
        return value == null ? setting.defaultValue() : (T) value.parsed();
    }

    public String text(Setting<?> setting) {
        Value value = values.get(setting);
        return value == null ? setting.defaultText() : value.text();
    }

    private Object writeReplace() {
        return new Texts(given().stream().collect(Collectors.toMap(Setting::key, this::text)));
    }
}
