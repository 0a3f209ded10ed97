package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.Jitter;
import dev.fadewire.emulator.internal.queue.QueueLimit;
import dev.fadewire.emulator.internal.queue.Rate;
import dev.fadewire.emulator.internal.queue.Reordering;
import dev.fadewire.emulator.internal.queue.Slots;
import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.random.Distribution;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Reads the options of a port's queue, rate and delay line. */
final class QueueParser {
    private static final List<String> DISTRIBUTIONS = List.of("uniform", "normal", "pareto", "paretonormal");

    /** netem's tables, each read once. */
    private static final Map<String, Distribution> TABLES = new ConcurrentHashMap<>();

    private QueueParser() {}

    static Rate rate(String text) {
        Spec spec = Spec.parseValue(text).allow("overhead", "cell", "cell-overhead", "burst");
        boolean isUnlimited = spec.subject().equalsIgnoreCase("unlimited");
        if (isUnlimited && spec.has("burst")) {
            throw new InputException("a burst needs a rate that fills its bucket. Give one, as in 10mbit,burst=64kB.");
        }
        return new Rate(
                isUnlimited ? 0 : Units.bitsPerSecond(spec.subject()),
                bytes(spec, "overhead", -0xffff),
                bytes(spec, "cell", 0),
                bytes(spec, "cell-overhead", -0xffff),
                spec.get("burst", size -> size(size, Rate.MOST_BURST_BYTES)).orElse(0L));
    }

    static Jitter jitter(String text) {
        Spec spec = Spec.parseValue(text).allow("distribution", "correlation", "reorder", BuiltInChannels.BEFORE_RATE);
        boolean reorders = spec.flag("reorder", false);
        boolean isBeforeRate = spec.flag(BuiltInChannels.BEFORE_RATE, false);
        if (reorders && isBeforeRate) {
            throw new InputException("before-rate keeps frames in order, and reorder does not. Keep one.");
        }
        return new Jitter(
                Units.nanos(spec.subject()), distributionOf(spec), correlationOf(spec), reorders, isBeforeRate);
    }

    static QueueLimit limit(String text) {
        if (text.equalsIgnoreCase("unlimited")) {
            return QueueLimit.UNLIMITED;
        }
        if (text.matches("\\p{L}+")) {
            throw new InputException(
                    "'" + text + "' is no limit. Give frames as in 1000, bytes as in 64kB, or unlimited.");
        }
        return text.toLowerCase(Locale.ROOT).endsWith("b")
                ? new QueueLimit(Integer.MAX_VALUE, Units.bytes(text))
                : new QueueLimit(Units.count(text, 0, 100_000_000), Long.MAX_VALUE);
    }

    /** A size that counts bytes if it has no unit, as in tc. */
    static long size(String text, long mostBytes) {
        long bytes = Units.bytes(text.matches(".*\\d") ? text + "B" : text);
        if (bytes > mostBytes) {
            throw new InputException("'" + text + "' is too large. Give at most " + (mostBytes >> 20) + "MiB.");
        }
        return bytes;
    }

    static Reordering reordering(String text) {
        Spec spec = Spec.parseValue(text).allow("correlation", "gap");
        return new Reordering(
                chanceOf(spec),
                spec.get("gap", count -> Units.count(count, 1, Integer.MAX_VALUE))
                        .orElse(1L));
    }

    static Optional<Slots> slots(String text) {
        Spec spec = Spec.parseValue(text).allow("jitter", "distribution", "frames", "bytes", "on-demand");
        return spec.subject().equalsIgnoreCase("none")
                ? Optional.empty()
                : Optional.of(new Slots(
                        Units.positiveNanos(spec.subject()),
                        spec.get("jitter", Units::nanos).orElse(0L),
                        distributionOf(spec),
                        spec.get("frames", count -> Units.count(count, 1, Integer.MAX_VALUE))
                                .orElse(Long.MAX_VALUE),
                        spec.get("bytes", Units::bytes).orElse(Long.MAX_VALUE),
                        spec.flag("on-demand", false)));
    }

    static Chance chance(String text) {
        return chanceOf(Spec.parseValue(text).allow("correlation"));
    }

    private static Chance chanceOf(Spec spec) {
        return new Chance(Units.probability(spec.subject()), correlationOf(spec));
    }

    private static double correlationOf(Spec spec) {
        return spec.get("correlation", Units::probability).orElse(0.0);
    }

    private static Distribution distributionOf(Spec spec) {
        return spec.get("distribution", QueueParser::distribution).orElse(Distribution.UNIFORM);
    }

    private static Distribution distribution(String name) {
        if (name.equalsIgnoreCase("uniform")) {
            return Distribution.UNIFORM;
        }
        if (DISTRIBUTIONS.contains(name.toLowerCase(Locale.ROOT))) {
            return Distribution.of(Distribution.Shape.valueOf(name.toUpperCase(Locale.ROOT)));
        }
        return TABLES.computeIfAbsent(
                name,
                table -> Distribution.ofQuantiles(NetemTables.read(NetemTables.find(table)
                        .orElseThrow(() -> Choices.unknown("distribution", table, DISTRIBUTIONS)))));
    }

    private static int bytes(Spec spec, String key, int least) {
        return spec.get(key, text -> (int) Units.count(text, least, 0xffff)).orElse(0);
    }
}
