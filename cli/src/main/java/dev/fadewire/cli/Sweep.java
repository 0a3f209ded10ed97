package dev.fadewire.cli;

import dev.fadewire.emulator.internal.InputException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One point of {@code --sweep}: values that take the place of {@code {NAME}} in flags. */
final class Sweep {
    private static final int MOST_POINTS = 10_000;
    private static final Pattern FORM = Pattern.compile("(\\w+)=(.+)");

    private final Map<String, String> values;
    private final Set<String> used = new HashSet<>();

    private Sweep(Map<String, String> values) {
        this.values = values;
    }

    /** All combinations; without a flag, one point that changes nothing. */
    static List<Sweep> points(List<String> flags) {
        List<Sweep> points = List.of(new Sweep(Map.of()));
        for (String flag : flags) {
            Matcher form = FORM.matcher(flag);
            if (!form.matches()) {
                throw new InputException(
                        "--sweep: '" + flag + "' has no name or no values. Write it as in load=0.2,0.4.");
            }
            points = points.stream()
                    .flatMap(point -> Stream.of(form.group(2).split(",", -1))
                            .map(value -> point.with(form.group(1), value.strip())))
                    .limit(MOST_POINTS + 1)
                    .toList();
        }
        if (points.size() > MOST_POINTS) {
            throw new InputException("--sweep has over " + MOST_POINTS + " points. Give fewer values.");
        }
        return points;
    }

    Map<String, String> values() {
        return values;
    }

    String fill(String text) {
        String filled = text;
        for (Map.Entry<String, String> value : values.entrySet()) {
            if (filled.contains("{" + value.getKey() + "}")) {
                filled = filled.replace("{" + value.getKey() + "}", value.getValue());
                used.add(value.getKey());
            }
        }
        return filled;
    }

    void requireAllUsed() {
        values.keySet().stream()
                .filter(name -> !used.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("--sweep: no flag has {" + name
                            + "}. Put it where the values belong, as in --delay '{" + name + "}'.");
                });
    }

    private Sweep with(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(values);
        more.put(name, value);
        return new Sweep(more);
    }
}
