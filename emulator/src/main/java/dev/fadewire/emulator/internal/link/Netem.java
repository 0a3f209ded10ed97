package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.Units;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Translates netem's grammar into link options. Where netem has a trap, it does what was meant, and notes that. */
public final class Netem {
    private static final Pattern VALUE = Pattern.compile("[-+.]?\\d.*");
    private static final Pattern RATE = Pattern.compile("([\\d.]+(?:e[-+]?\\d+)?)(?:([kmgt])(i)?)?(bit|bps)?");
    private static final Pattern SIZE = Pattern.compile("([\\d.]+)([kmg])?(b|bit)?");
    private static final List<String> CLAUSES = List.of(
            "limit",
            "delay",
            "latency",
            "distribution",
            "loss",
            "drop",
            "corrupt",
            "duplicate",
            "reorder",
            "gap",
            "rate",
            "slot",
            "ecn",
            "seed");

    private final Deque<String> words;
    private final Map<Setting<?>, String> options = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String distribution = "";
    private String gap = "";

    private Netem(Deque<String> words) {
        this.words = words;
    }

    /** Takes the clauses alone, or a whole line of {@code tc}. At most one note is given. */
    public static Settings translate(String text, Consumer<String> note) {
        List<String> all = Stream.of(text.toLowerCase(Locale.ROOT).split("[\\s\\\\]+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
        Netem netem = new Netem(new ArrayDeque<>(all.subList(all.lastIndexOf("netem") + 1, all.size())));
        if (all.contains("qdisc")) {
            netem.notes.add("tc impairs one direction, as --forward-netem does, and --netem both");
        }
        while (!netem.words.isEmpty()) {
            netem.clause(netem.words.remove());
        }
        Settings settings = netem.finish();
        if (!netem.notes.isEmpty()) {
            note.accept("unlike netem: " + String.join("; ", netem.notes) + ".");
        }
        return settings;
    }

    private void clause(String word) {
        switch (word) {
            case "limit" -> {
                options.put(Setting.QUEUE, value(word));
                notes.add("limit counts only the frames that wait for the rate, not those being delayed");
            }
            case "delay", "latency" -> {
                options.put(Setting.DELAY, time(value(word)));
                options.put(
                        Setting.JITTER,
                        optional()
                                .map(jitter -> time(jitter) + correlation() + ",reorder")
                                .orElse("0ms"));
            }
            case "distribution" -> distribution = ",distribution=" + next(word);
            case "loss", "drop" -> options.put(Setting.CHANNEL, loss());
            case "corrupt" -> options.put(Setting.CORRUPT, percent(value(word)) + correlation());
            case "duplicate" -> options.put(Setting.DUPLICATE, percent(value(word)) + correlation());
            case "reorder" -> options.put(Setting.REORDER, percent(value(word)) + correlation());
            case "gap" -> gap = value(word);
            case "rate" ->
                options.put(Setting.RATE, rate(value(word)) + keys(text -> text, "overhead", "cell", "cell-overhead"));
            case "slot" -> options.put(Setting.SLOT, slot());
            case "ecn" -> options.put(Setting.ECN, "on");
            case "seed" -> options.put(Setting.SEED, seed(value(word)));
            default -> throw Choices.unknown("clause", word, CLAUSES);
        }
    }

    private Settings finish() {
        if (options.containsKey(Setting.REORDER) && !options.containsKey(Setting.DELAY)) {
            throw new InputException("reorder needs a delay to skip. Add one, as in 'delay 10ms'.");
        }
        if (!gap.isEmpty() && !options.containsKey(Setting.REORDER)) {
            throw new InputException("gap needs reorder. Add it, as in 'reorder 100%'.");
        }
        if (!distribution.isEmpty() && !options.getOrDefault(Setting.JITTER, "").contains("reorder")) {
            throw new InputException("distribution needs a jitter. Give one, as in 'delay 100ms 20ms'.");
        }
        options.computeIfPresent(Setting.JITTER, (setting, text) -> text + distribution);
        options.computeIfPresent(Setting.REORDER, (setting, text) -> gap.matches("0*") ? text : text + ",gap=" + gap);
        Map<String, String> texts = new LinkedHashMap<>();
        options.forEach((setting, text) -> texts.put(setting.key(), text));
        return Settings.of(texts);
    }

    private String loss() {
        if (accept("gemodel")) {
            return "gemodel:p=" + percent(value("gemodel")) + keys(Netem::percent, "r", "loss-bad", "loss-good");
        }
        if (accept("state")) {
            return "four-state:p13=" + percent(value("state")) + keys(Netem::percent, "p31", "p32", "p23", "p14");
        }
        accept("random");
        return "loss:p=" + percent(value("loss")) + correlation();
    }

    private String slot() {
        StringBuilder slot = new StringBuilder();
        if (accept("distribution")) {
            String name = next("distribution");
            slot.append(time(value("slot")))
                    .append(",jitter=")
                    .append(time(value("slot")))
                    .append(",distribution=")
                    .append(name);
        } else {
            long least = Units.nanos(time(value("slot")));
            long most = optional().map(text -> Units.nanos(time(text))).orElse(least);
            if (most < least) {
                throw new InputException("slot has its longer time first. Write slot MIN MAX.");
            }
            slot.append((least + most) / 2)
                    .append("ns,jitter=")
                    .append((most - least) / 2)
                    .append("ns");
        }
        while (true) {
            if (accept("packets")) {
                slot.append(",frames=").append(value("packets"));
            } else if (accept("bytes")) {
                slot.append(",bytes=").append(size(value("bytes")));
            } else {
                return slot.toString();
            }
        }
    }

    private String correlation() {
        Optional<String> given = optional().map(Netem::percent).filter(text -> Units.probability(text) > 0);
        given.ifPresent(text -> notes.add("a correlation leaves the mean as stated"));
        return given.map(text -> ",correlation=" + text).orElse("");
    }

    /** As many of the keys as there are values for. */
    private String keys(UnaryOperator<String> translation, String... keys) {
        StringBuilder text = new StringBuilder();
        for (String key : keys) {
            optional()
                    .ifPresent(value -> text.append(',').append(key).append('=').append(translation.apply(value)));
        }
        return text.toString();
    }

    private static String percent(String text) {
        String withSign = text.endsWith("%") ? text : text + "%";
        Units.probability(withSign);
        return withSign;
    }

    private static String time(String text) {
        String known = text.replaceFirst("secs$", "sec");
        Units.nanos(known);
        return known;
    }

    private static String rate(String text) {
        Matcher form = RATE.matcher(text);
        if (!form.matches() || (form.group(2) != null && form.group(4) == null)) {
            throw new InputException("'" + text + "' is no rate. Write it as in 10mbit.");
        }
        boolean isBytes = "bps".equals(form.group(4));
        return Units.plain(scaled(form, form.group(3) == null ? 1000 : 1024) * (isBytes ? 8 : 1)) + "bit";
    }

    private static String size(String text) {
        Matcher form = SIZE.matcher(text);
        if (!form.matches()) {
            throw new InputException("'" + text + "' is no size. Write it as in 64k.");
        }
        return Units.plain(scaled(form, 1024) / ("bit".equals(form.group(3)) ? 8 : 1)) + "B";
    }

    private static double scaled(Matcher form, int step) {
        return Units.number(form.group(1), 0, 1e18)
                * Math.pow(step, form.group(2) == null ? 0 : 1 + "kmgt".indexOf(form.group(2)));
    }

    /** netem's seeds have no sign. */
    private static String seed(String text) {
        return text.matches("\\d{1,20}") ? Long.toString(new BigInteger(text).longValue()) : text;
    }

    private boolean accept(String word) {
        return word.equals(words.peek()) && words.remove(word);
    }

    private Optional<String> optional() {
        return !words.isEmpty() && VALUE.matcher(words.peek()).matches()
                ? Optional.of(words.remove())
                : Optional.empty();
    }

    private String value(String clause) {
        return optional()
                .orElseThrow(
                        () -> new InputException(clause + " needs a number after it, as in 'delay 20ms loss 1%'."));
    }

    private String next(String clause) {
        if (words.isEmpty()) {
            throw new InputException(clause + " needs a name after it. Use normal, pareto or paretonormal.");
        }
        return words.remove();
    }
}
