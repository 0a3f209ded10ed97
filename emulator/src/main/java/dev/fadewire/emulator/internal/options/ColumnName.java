package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.LogUnit;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the name of a column in a measured trace says.
 *
 * @param prefix {@code forward-}, {@code reverse-} or nothing
 * @param words the name without its direction and unit, in lower case and with hyphens
 */
record ColumnName(String prefix, String words, Optional<LogUnit> unit) {
    static final String TIME = "time";
    static final String LOSS = "loss";
    static final String RTT = "rtt";

    private static final Pattern BETWEEN_WORDS =
            Pattern.compile("[\\s_\\-()\\[\\]{},:./'#]+|(?=%)|(?<=%)|(?<=[a-z]{2})(?=[A-Z])");
    private static final Map<String, String> PREFIXES = new HashMap<>();
    private static final Map<String, String> SYNONYMS = new HashMap<>();
    /** Words that hint at a meaning, but do not settle it. */
    private static final Map<String, String> HINTS = new HashMap<>();

    static {
        put(PREFIXES, "forward-", "forward fwd uplink upload upstream up ul");
        put(PREFIXES, "reverse-", "reverse rev downlink download downstream down dl");
        put(SYNONYMS, TIME, "t ts at timestamp time-stamp datetime date-time epoch epoch-time unix-time unixtime");
        put(SYNONYMS, TIME, "unix-timestamp elapsed elapsed-time time-utc timestamp-utc datetime-utc utc");
        put(SYNONYMS, "rate", "throughput bandwidth capacity bitrate bit-rate data-rate bw tput");
        put(SYNONYMS, "delay", "owd one-way-delay one-way-latency");
        put(SYNONYMS, LOSS, "loss-rate packet-loss packet-loss-rate plr");
        put(SYNONYMS, RTT, "round-trip-time");
        put(HINTS, LOSS, "loss lost drop drops dropped");
        put(HINTS, "delay", "delay latency rtt ping owd");
        put(HINTS, "rate", "rate throughput bandwidth capacity bitrate goodput");
    }

    static ColumnName of(String written) {
        List<String> parts = new ArrayList<>(BETWEEN_WORDS
                .splitAsStream(Normalizer.normalize(written, Normalizer.Form.NFKC))
                .filter(part -> !part.isEmpty())
                .toList());
        Optional<LogUnit> unit = takeUnit(parts);
        parts.replaceAll(part -> part.toLowerCase(Locale.ROOT));
        String prefix = "";
        for (int end : new int[] {0, parts.size() - 1}) {
            boolean namesMore = parts.size() > 1
                    || unit.filter(own -> own.kind() == LogUnit.Kind.RATE).isPresent();
            if (prefix.isEmpty() && !parts.isEmpty() && namesMore && PREFIXES.containsKey(parts.get(end))) {
                prefix = PREFIXES.getOrDefault(parts.remove(end), "");
            }
        }
        return new ColumnName(prefix, String.join("-", parts), unit);
    }

    /** The option that it stands for, or {@link #TIME}, {@link #LOSS} or {@link #RTT}. Anything else means nothing. */
    String meaning() {
        if (words.isEmpty()) {
            return has(LogUnit.Kind.RATE) ? "rate" : has(LogUnit.Kind.TIME) ? TIME : "";
        }
        return SYNONYMS.getOrDefault(words, words);
    }

    /** Whether it has the very name of its meaning, which wins over another word for it. */
    boolean isExact() {
        return words.equals(meaning()) && !words.equals(RTT);
    }

    boolean isTime() {
        return meaning().equals(TIME) && prefix.isEmpty();
    }

    boolean isKnown() {
        return isTime() || setting().isPresent();
    }

    Optional<Setting<?>> setting() {
        String key = meaning().equals(LOSS)
                ? Setting.CHANNEL.key()
                : meaning().equals(RTT) ? Setting.DELAY.key() : meaning();
        return Setting.ALL.stream().filter(setting -> setting.key().equals(key)).findFirst();
    }

    /** What a name that is not known may have been meant for. */
    Optional<String> hint() {
        List<String> parts = List.of(words.split("-", -1));
        Optional<String> byWord = Stream.of(LOSS, "delay", "rate")
                .filter(meaning -> parts.stream().map(HINTS::get).anyMatch(meaning::equals))
                .findFirst();
        return byWord.or(() -> has(LogUnit.Kind.RATE) ? Optional.of("rate") : Optional.empty())
                .or(() -> Stream.concat(
                                Stream.of(LOSS), Setting.OF_LINKS.stream().map(Setting::key))
                        .filter(key -> key.length() > 3
                                && !List.of("date", "speed").contains(words)
                                && Choices.isSlipFor(words, key))
                        .findFirst());
    }

    private boolean has(LogUnit.Kind kind) {
        return unit.filter(own -> own.kind() == kind).isPresent();
    }

    /** Removes the unit, which may have been split as in {@code Mbit/s} or {@code bits_per_second}. */
    private static Optional<LogUnit> takeUnit(List<String> parts) {
        if (parts.size() > 1 && parts.get(0).equals("%")) {
            parts.add(parts.remove(0));
        }
        for (int length = Math.min(3, parts.size()); length > 0; length--) {
            List<String> tail = parts.subList(parts.size() - length, parts.size());
            Optional<LogUnit> unit = LogUnit.of(String.join("/", tail).replaceFirst("(?i)/per/", "/"));
            boolean isMinimum =
                    tail.get(0).equalsIgnoreCase("min") && !parts.get(0).matches("(?i)t|time|elapsed");
            if (unit.isPresent() && !isMinimum) {
                tail.clear();
                if (!parts.isEmpty() && parts.get(parts.size() - 1).equalsIgnoreCase("in")) {
                    parts.remove(parts.size() - 1);
                }
                return unit;
            }
        }
        return Optional.empty();
    }

    private static void put(Map<String, String> map, String value, String keys) {
        Stream.of(keys.split(" ", -1)).forEach(key -> map.put(key, value));
    }
}
