package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates netem's grammar into link options. Where the link will behave unlike netem, it says so. */
public final class Netem {
    /**
     * netem's clauses, in the order in which tc tries them. The order matters, since tc accepts any prefix of a word.
     */
    private static final List<String> CLAUSES = List.of(
            "limit",
            "latency",
            "delay",
            "loss",
            "drop",
            "seed",
            "ecn",
            "reorder",
            "corrupt",
            "gap",
            "duplicate",
            "distribution",
            "rate",
            "slot");

    private static final String BEFORE_RATE = "," + BuiltInChannels.BEFORE_RATE;
    private static final long MOST_FRAMES = 100_000_000;
    private static final double MOST_BITS_PER_SECOND = 1e13;

    private final TcWords words;
    private final Map<Setting<?>, String> options = new LinkedHashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String jitter = "";
    private String distribution = "";
    private long gap;

    private Netem(TcWords words) {
        this.words = words;
    }

    /** Takes the clauses alone, or a whole line of {@code tc}. At most one note is given. */
    public static Settings translate(String text, Consumer<String> note) {
        List<String> all = Stream.of(text.split("[\\s\\\\]+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
        int start =
                all.stream().map(word -> word.toLowerCase(Locale.ROOT)).toList().lastIndexOf("netem") + 1;
        Netem netem = new Netem(new TcWords(all.subList(start, all.size())));
        if (start > 1) {
            netem.notes.add("tc impairs one direction, as --forward-netem does, and --netem both");
        }
        while (!netem.words.isEmpty()) {
            netem.clause();
        }
        Settings settings = netem.finish();
        netem.noteCombinations(settings);
        if (!netem.notes.isEmpty()) {
            note.accept("unlike netem: " + String.join("; ", netem.notes) + ".");
        }
        return settings.asPreset();
    }

    private void clause() {
        String clause = CLAUSES.stream()
                .filter(words::accept)
                .findFirst()
                .orElseThrow(() -> Choices.unknown("clause", words.word("netem", "a clause."), CLAUSES));
        switch (clause) {
            case "limit" -> {
                options.put(Setting.QUEUE, Long.toString(Math.min(MOST_FRAMES, TcWords.size(words.value(clause)))));
                notes.add("limit counts only the frames that wait for the rate, not those being sent or delayed");
            }
            case "delay", "latency" -> {
                options.put(Setting.DELAY, TcWords.time(words.value(clause)));
                words.optionalValue().ifPresent(text -> jitter = TcWords.time(text) + correlation());
            }
            case "distribution" -> distribution = distribution();
            case "loss", "drop" -> options.put(Setting.CHANNEL, loss());
            case "corrupt" -> options.put(Setting.CORRUPT, chance(clause));
            case "duplicate" -> options.put(Setting.DUPLICATE, chance(clause));
            case "reorder" -> options.put(Setting.REORDER, chance(clause));
            case "gap" -> gap = Math.min(Integer.MAX_VALUE, TcWords.integer(words.value(clause)));
            case "rate" -> options.put(Setting.RATE, rate());
            case "slot" -> options.put(Setting.SLOT, slot());
            case "ecn" -> options.put(Setting.ECN, "on");
            default -> options.put(Setting.SEED, TcWords.seed(words.value(clause)));
        }
    }

    private Settings finish() {
        if (gap != 0 && !options.containsKey(Setting.REORDER)) {
            throw new InputException("gap needs reorder. Add it, as in 'reorder 100%'.");
        }
        if (!distribution.isEmpty() && jitter.isEmpty()) {
            throw new InputException("distribution needs a jitter. Give one, as in 'delay 100ms 20ms'.");
        }
        boolean hasRate = !options.getOrDefault(Setting.RATE, "unlimited").startsWith("unlimited");
        if (options.containsKey(Setting.DELAY)) {
            options.put(
                    Setting.JITTER,
                    jitter.isEmpty() ? "0ms" : jitter + (hasRate ? BEFORE_RATE : ",reorder") + distribution);
        }
        options.computeIfPresent(Setting.CHANNEL, (setting, text) -> hasRate ? text + BEFORE_RATE : text);
        options.computeIfPresent(Setting.REORDER, (setting, text) -> gap == 0 ? text : text + ",gap=" + gap);
        Map<String, String> texts = new LinkedHashMap<>();
        options.forEach((setting, text) -> texts.put(setting.key(), text));
        Settings settings = Settings.of(texts);
        if (settings.get(Setting.REORDER).chance().probability() > 0 && !settings.has(Setting.DELAY)) {
            throw new InputException("reorder needs a delay to skip. Add one, as in 'delay 10ms'.");
        }
        return settings;
    }

    private void noteCombinations(Settings settings) {
        boolean hasRate = settings.get(Setting.RATE).bitsPerSecond() > 0;
        if (hasRate && settings.get(Setting.REORDER).chance().probability() > 0) {
            notes.add("a reordered frame skips the delay but not the rate");
        }
        if (settings.has(Setting.CHANNEL) && settings.get(Setting.DUPLICATE).probability() > 0) {
            notes.add("a frame and its duplicate can both be lost");
        }
        if (settings.get(Setting.SLOT).isPresent() && (hasRate || settings.get(Setting.DELAY) > 0)) {
            notes.add("beside a delay or a rate, slot keeps frames in order, and one may wait up to a slot longer");
        }
    }

    private String distribution() {
        String name = words.word("distribution", "a name after it. Use normal, pareto or paretonormal.");
        if (name.equals("experimental") && NetemTables.find(name).isEmpty()) {
            notes.add("tc's table 'experimental' is not on this machine, so paretonormal stands in for it");
            return ",distribution=paretonormal";
        }
        if (name.toLowerCase(Locale.ROOT).startsWith("pareto")) {
            notes.add("under " + name
                    + " the jitter is the deviation as stated, of which netem's table reaches about 0.83");
        }
        return ",distribution=" + name;
    }

    private String loss() {
        if (words.acceptWhole("gemodel")) {
            return "gemodel:p=" + TcWords.percent(words.value("gemodel"))
                    + keys(TcWords::percent, "r", "loss-bad", "loss-good");
        }
        if (words.acceptWhole("state")) {
            return fourStates();
        }
        words.acceptWhole("random");
        return "loss:p=" + chance("loss");
    }

    /**
     * tc does not check that the probabilities of leaving a state add up to at most 1. The kernel gives priority to the
     * later one of each pair.
     */
    private String fourStates() {
        List<String> given = new ArrayList<>(List.of(TcWords.percent(words.value("state"))));
        for (int more = 0; more < 4; more++) {
            words.optionalValue().map(TcWords::percent).ifPresent(given::add);
        }
        capToFit(given, 0, 4);
        capToFit(given, 1, 2);
        List<String> keys = List.of("p13", "p31", "p32", "p23", "p14");
        return IntStream.range(0, given.size())
                .mapToObj(i -> keys.get(i) + "=" + given.get(i))
                .collect(Collectors.joining(",", "four-state:", ""));
    }

    private void capToFit(List<String> shares, int cut, int whole) {
        double room = whole < shares.size() ? 1 - Units.probability(shares.get(whole)) : 1;
        if (cut < shares.size() && Units.probability(shares.get(cut)) > room + 1e-12) {
            shares.set(cut, Decimals.plain(Math.floor(room * 1e12) / 1e10) + "%");
            notes.add(
                    "the probabilities of leaving a loss state add up to over 100%, so the first of them is cut to fit");
        }
    }

    /** The kernel counts whole bytes a second, and takes 0 as no limit. */
    private String rate() {
        double bitsPerSecond = TcWords.bitsPerSecond(words.value("rate"));
        return (bitsPerSecond < 8 || bitsPerSecond > MOST_BITS_PER_SECOND
                        ? "unlimited"
                        : Decimals.plain(bitsPerSecond) + "bit")
                + keys(text -> Long.toString(TcWords.integer(text)), "overhead", "cell", "cell-overhead");
    }

    private String slot() {
        String times = words.acceptWhole("distribution") ? tabulatedSlot() : uniformSlot();
        StringBuilder limits = new StringBuilder();
        while (true) {
            if (words.accept("packets")) {
                long frames = TcWords.integer(words.value("packets"));
                limits.append(frames == 0 ? "" : ",frames=" + Math.max(1, frames));
            } else if (words.accept("bytes")) {
                long bytes = TcWords.size(words.value("bytes"));
                limits.append(bytes == 0 ? "" : ",bytes=" + bytes + "B");
            } else {
                return times.isEmpty() ? "none" : times + limits + ",on-demand";
            }
        }
    }

    private String tabulatedSlot() {
        String table = distribution();
        String interval = TcWords.slotTime(words.value("slot"));
        return (Units.nanos(interval) == 0 ? "1ns" : interval) + ",jitter=" + TcWords.slotTime(words.value("slot"))
                + table;
    }

    /** Empty where the times are 0, which turns slots off. */
    private String uniformSlot() {
        long least = Units.nanos(TcWords.slotTime(words.value("slot")));
        long most = words.optionalValue()
                .map(text -> Units.nanos(TcWords.slotTime(text)))
                .orElse(least);
        if (most < least) {
            throw new InputException("slot's first time is longer than its second. Write slot MIN MAX.");
        }
        return most == 0 ? "" : Math.max(1, (least + most) / 2) + "ns,jitter=" + (most - least) / 2 + "ns";
    }

    private String chance(String clause) {
        return TcWords.percent(words.value(clause)) + correlation();
    }

    private String correlation() {
        Optional<String> given =
                words.optionalValue().map(TcWords::percent).filter(text -> Units.probability(text) > 0);
        given.ifPresent(text -> notes.add("a correlation leaves the mean as stated"));
        return given.map(text -> ",correlation=" + text).orElse("");
    }

    /** Pairs the keys with the values that follow, for as long as there are values. */
    private String keys(UnaryOperator<String> translation, String... keys) {
        StringBuilder text = new StringBuilder();
        for (String key : keys) {
            words.optionalValue()
                    .ifPresent(value -> text.append(',').append(key).append('=').append(translation.apply(value)));
        }
        return text.toString();
    }
}
