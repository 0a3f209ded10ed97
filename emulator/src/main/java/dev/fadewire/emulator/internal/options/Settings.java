package dev.fadewire.emulator.internal.options;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.random.RandomStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The options of one direction of a link, as the user wrote them. Immutable, and always valid.
 *
 * <p>A netem line or a profile is a <em>preset</em>: many options at once, which a later preset replaces whole.
 */
public final class Settings implements Serializable {
    public static final Settings DEFAULTS = new Settings(Map.of(), false);

    /** A new preset does not reset these, since that would restart the random streams, or remove the MAC or the timeline. */
    private static final List<Setting<?>> KEPT_ACROSS_PRESETS = List.of(Setting.SEED, Setting.MAC, Setting.TIMELINE);

    /** Stands for the place of a seed that nobody wrote. */
    private static final String DRAWN = "drawn";

    /** One option's value. {@code place} is its location in a file, or empty. */
    private record Value(String text, Object parsed, boolean isOfPreset, String place) {}

    /** Settings travel to other machines as their texts. A timeline takes its rows along, since its file is not there. */
    private record Texts(
            Map<String, String> ofPreset,
            Map<String, String> single,
            boolean hasPreset,
            @Nullable TimelineFile timeline)
            implements Serializable {
        private Object readResolve() {
            Settings read = new Settings(of(ofPreset).asPreset().with(of(single)).values, hasPreset);
            return timeline == null ? read : read.withParsed(Setting.TIMELINE, timeline.text(), Optional.of(timeline));
        }
    }

    private final Map<Setting<?>, Value> values;

    private final boolean hasPreset;

    private Settings(Map<Setting<?>, Value> values, boolean hasPreset) {
        this.values = values;
        this.hasPreset = hasPreset;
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
        changed.put(setting, new Value(text.strip(), setting.parse(text.strip()), false, ""));
        return new Settings(changed, hasPreset);
    }

    /** Returns a random seed alone, as the default for options that give none. */
    public static Settings ofDrawnSeed() {
        return DEFAULTS.with(Setting.SEED, Integer.toString(new SplittableRandom().nextInt(1_000_000_000)))
                .writtenAt(DRAWN);
    }

    /** Whether the user chose the seed, so that another run would have the same. */
    public boolean hasFixedSeed() {
        return has(Setting.SEED) && !placeOf(Setting.SEED).equals(DRAWN);
    }

    /** The same with a seed that follows from the present one and the salt. It has 40 bits, so that a double or 14 digits hold it. */
    public Settings withSeedMixed(long salt) {
        return with(
                Setting.SEED,
                Long.toString(RandomStream.of(get(Setting.SEED)).numbered(salt).nextLong() >>> 24));
    }

    /** The same with one option set to a value that needs no parsing. */
    <T> Settings withParsed(Setting<T> setting, String text, T parsed) {
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.put(setting, new Value(text, requireNonNull(parsed), false, ""));
        return new Settings(changed, hasPreset);
    }

    /** The same with all that was given in the other. */
    public Settings with(Settings changes) {
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.putAll(changes.values);
        return new Settings(changed, hasPreset || changes.hasPreset);
    }

    /** What is in force after a change in time. Unlike {@link #with}, it lets a new preset replace the old. */
    public Settings changedBy(Settings changes) {
        return changes.hasPreset ? with(resetsFor(changes)).with(changes) : with(changes);
    }

    /** The defaults of the options that this one's preset has set, and that a change with a new preset leaves out. */
    public Settings resetsFor(Settings changes) {
        Map<Setting<?>, Value> resets = new HashMap<>();
        values.forEach((setting, value) -> {
            if (changes.hasPreset
                    && value.isOfPreset
                    && !changes.has(setting)
                    && !KEPT_ACROSS_PRESETS.contains(setting)) {
                resets.put(setting, DEFAULTS.valueOf(setting));
            }
        });
        return new Settings(resets, false);
    }

    /** This one's values, given or not, for the options that a change sets or resets: what undoes the change. */
    public Settings undoing(Settings changes) {
        Map<Setting<?>, Value> former = new HashMap<>();
        resetsFor(changes).with(changes).given().forEach(setting -> former.put(setting, valueOf(setting)));
        return new Settings(former, false);
    }

    /** The same options, as a preset. */
    public Settings asPreset() {
        return new Settings(mapped(value -> new Value(value.text, value.parsed, true, value.place)), true);
    }

    /** Whether a preset is among what was given, even one that sets nothing. */
    public boolean hasPreset() {
        return hasPreset;
    }

    /** The texts by their keys: of the options that a preset has set, or of the others. */
    public Map<String, String> texts(boolean ofPreset) {
        return given().stream()
                .filter(setting -> valueOf(setting).isOfPreset == ofPreset)
                .collect(Collectors.toMap(Setting::key, this::text));
    }

    /** The same, with a place in a file for the options that have none yet. */
    public Settings writtenAt(String place) {
        return new Settings(
                mapped(value ->
                        value.place.isEmpty() ? new Value(value.text, value.parsed, value.isOfPreset, place) : value),
                hasPreset);
    }

    /** Where in a file an option was written; empty if in none. */
    public String placeOf(Setting<?> setting) {
        return valueOf(setting).place;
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

    /** Whether the two differ in any option that a third has. */
    public boolean differsIn(Settings other, Settings third) {
        for (Setting<?> setting : third.values.keySet()) {
            if (differs(other, setting)) {
                return true;
            }
        }
        return false;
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

    private Value valueOf(Setting<?> setting) {
        Value value = values.get(setting);
        return value == null ? new Value(setting.defaultText(), setting.defaultValue(), false, "") : value;
    }

    private Map<Setting<?>, Value> mapped(UnaryOperator<Value> change) {
        Map<Setting<?>, Value> changed = new HashMap<>(values);
        changed.replaceAll((setting, value) -> change.apply(value));
        return changed;
    }

    private Object writeReplace() {
        Settings rest = new Settings(new HashMap<>(values), hasPreset);
        rest.values.remove(Setting.TIMELINE);
        return new Texts(
                rest.texts(true),
                rest.texts(false),
                hasPreset,
                get(Setting.TIMELINE).orElse(null));
    }
}
