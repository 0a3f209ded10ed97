package dev.fadewire.emulator.internal;

import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds settings and plans from short texts, for tests. */
public final class Written {
    private Written() {}

    /** Keys and values in turn, with a space between any two. */
    public static Settings settings(String text) {
        Settings settings = Settings.DEFAULTS;
        Iterator<String> words =
                Stream.of(text.split(" +", -1)).filter(word -> !word.isEmpty()).iterator();
        while (words.hasNext()) {
            String key = words.next();
            settings = settings.with(Settings.of(Map.of(key, words.next())));
        }
        return settings;
    }

    /** Stations s0, s1 and so on, each with the common options and its own. */
    public static Plan medium(String common, String... own) {
        return new Plan(
                Plan.MEDIUM,
                IntStream.range(0, own.length)
                        .mapToObj(i -> new Plan.Port("s" + i, settings(common + " " + own[i])))
                        .toList(),
                List.of());
    }
}
