package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The form in which channels, endpoints and captures are written.
 *
 * <pre>
 * name:key=value,key=value           loss:p=1%
 * name:subject,key=value,flag        udp:9000,peer=10.0.0.2:9000
 * </pre>
 *
 * Names and keys ignore letter case. A part that starts like a number continues the value before it, so that a list can
 * have commas, and a decimal comma gets an error of its own.
 */
public final class Spec {
    private static final Pattern CONTINUATION = Pattern.compile("[-+.\\d][^=]*");

    private record Entry(String key, String value) {}

    private final String name;
    private final String subject;
    private final List<Entry> entries;

    private Spec(String name, String subject, List<Entry> entries) {
        this.name = name;
        this.subject = subject;
        this.entries = entries;
    }

    /** Reads {@code name:key=value,...}. */
    public static Spec parse(String text) {
        String[] nameAndRest = text.split(":", 2);
        return new Spec(lower(nameAndRest[0]), "", entries(nameAndRest.length == 2 ? nameAndRest[1] : ""));
    }

    /** Reads {@code name:subject,key=value,...}. */
    public static Spec parseWithSubject(String text) {
        String[] headAndRest = text.split(",", 2);
        String[] nameAndSubject = headAndRest[0].split(":", 2);
        return new Spec(
                lower(nameAndSubject[0]),
                nameAndSubject.length == 2 ? nameAndSubject[1].strip() : "",
                entries(headAndRest.length == 2 ? headAndRest[1] : ""));
    }

    /** Reads {@code subject,key=value,...}. A comma before a digit stays in the subject, and gets its error there. */
    public static Spec parseValue(String text) {
        String[] subjectAndRest = text.split(",(?!\\s*\\d)", 2);
        return new Spec("it", subjectAndRest[0].strip(), entries(subjectAndRest.length == 2 ? subjectAndRest[1] : ""));
    }

    public String name() {
        return name;
    }

    public String subject() {
        return subject;
    }

    public List<String> keys() {
        return entries.stream().map(Entry::key).toList();
    }

    /** Refuses any other key. Call it first, so that a misspelt key is not reported as a missing one. */
    public Spec allow(String... known) {
        for (String key : keys()) {
            if (!List.of(known).contains(key)) {
                throw Choices.unknown("key", key, List.of(known));
            }
        }
        return this;
    }

    public boolean has(String key) {
        return keys().contains(key);
    }

    /** The same with this key set, whatever it was before. */
    public Spec with(String key, String value) {
        Stream<Entry> others = entries.stream().filter(entry -> !entry.key().equals(key));
        return new Spec(
                name,
                subject,
                Stream.concat(others, Stream.of(new Entry(key, value))).toList());
    }

    /** The value of a key that must be there; {@code example} is a value for the error to suggest. */
    public <T> T require(String key, Function<String, T> parser, String example) {
        return get(key, parser)
                .orElseThrow(() ->
                        new InputException(name + " needs " + key + ". Add it, as in " + key + "=" + example + "."));
    }

    public <T> Optional<T> get(String key, Function<String, T> parser) {
        List<T> values = all(key, parser);
        if (values.size() > 1) {
            throw new InputException(key + " is given " + values.size() + " times. Keep one.");
        }
        return values.stream().findFirst();
    }

    /** The values of a key that may be repeated. */
    public <T> List<T> all(String key, Function<String, T> parser) {
        try {
            return entries.stream()
                    .filter(entry -> entry.key().equals(key))
                    .map(entry -> parser.apply(entry.value()))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new InputException(key + ": " + e.getMessage());
        }
    }

    /** A key that is on where it stands alone, and may also be set to on or off. */
    public boolean flag(String key, boolean otherwise) {
        return get(key, value -> value.isEmpty() || Choices.isOn(value)).orElse(otherwise);
    }

    /** Requires exactly one of the two keys. */
    public void requireOneOf(String first, String firstExample, String second, String secondExample) {
        if (has(first) && has(second)) {
            throw new InputException(name + " has both " + first + " and " + second + ". Keep one.");
        }
        if (!has(first) && !has(second)) {
            throw new InputException(name + " needs " + first + " or " + second + ". Add one, as in " + first + "="
                    + firstExample + " or " + second + "=" + secondExample + ".");
        }
    }

    private static List<Entry> entries(String text) {
        List<Entry> entries = new ArrayList<>();
        for (String part : text.split(",", -1)) {
            if (!entries.isEmpty() && CONTINUATION.matcher(part.strip()).matches()) {
                Entry before = entries.remove(entries.size() - 1);
                entries.add(new Entry(before.key(), before.value() + "," + part.strip()));
            } else if (!part.isBlank()) {
                String[] keyAndValue = part.split("=", 2);
                entries.add(new Entry(lower(keyAndValue[0]), keyAndValue.length == 2 ? keyAndValue[1].strip() : ""));
            }
        }
        return entries;
    }

    private static String lower(String word) {
        return word.strip().toLowerCase(Locale.ROOT);
    }
}
