package dev.fadewire.emulator.internal.options.text;

import dev.fadewire.emulator.internal.InputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Picks a word from a list, and names the nearest one when that fails. */
public final class Choices {
    private static final Map<String, Boolean> SWITCH =
            Map.of("on", true, "true", true, "yes", true, "off", false, "false", false, "no", false);

    private Choices() {}

    /** Reads a switch, also as YAML spells one. */
    public static boolean isOn(String word) {
        return pick("value", word, SWITCH);
    }

    /** The value for a word, in any letter case. */
    public static <T> T pick(String what, String word, Map<String, T> choices) {
        T choice = choices.get(word.strip().toLowerCase(Locale.ROOT));
        if (choice == null) {
            throw unknown(what, word, new TreeSet<>(choices.keySet()));
        }
        return choice;
    }

    public static InputException unknown(String what, String word, Collection<String> known) {
        String guess = nearest(word, known)
                .map(near -> " Did you mean '" + near + "'?")
                .orElse("");
        String fix = known.isEmpty() ? "Leave it out." : "Use one of: " + String.join(", ", known) + ".";
        return new InputException("unknown " + what + " '" + word + "'." + guess + " " + fix);
    }

    /** The known word that this one is most likely a typo of, if any is close. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        String lower = word.toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(candidate -> distance(lower, candidate) <= Math.max(lower.length(), candidate.length()) / 2)
                .min(Comparator.comparingInt(candidate -> distance(lower, candidate)));
    }

    /** Whether a word is a known one with one letter wrong, or with two swapped. */
    public static boolean isSlipFor(String word, String known) {
        int distance = distance(word, known);
        return distance == 1
                || (distance == 2
                        && Arrays.equals(
                                word.chars().sorted().toArray(),
                                known.chars().sorted().toArray()));
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
