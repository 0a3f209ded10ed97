package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Collects the violations, and the rules that had to be skipped. */
final class Findings {
    private final List<Violation> violations = new ArrayList<>();
    private final Map<Rule, String> unjudged = new EnumMap<>(Rule.class);

    void add(ObservedFrame frame, Rule rule, String subject, String expected, String found) {
        violations.add(new Violation(frame.number, rule, subject, expected, found));
    }

    void skip(String reason, Rule... rules) {
        Stream.of(rules).forEach(rule -> unjudged.putIfAbsent(rule, reason));
    }

    /** Says what was seen of a rule that cannot be judged, in place of any other reason. */
    void point(String observation, Rule rule) {
        unjudged.put(rule, observation);
    }

    CheckResult verdict(long frames, String timestamps) {
        return new CheckResult(
                frames,
                timestamps,
                violations.stream()
                        .sorted(Comparator.comparingLong(Violation::frame))
                        .toList(),
                unjudged);
    }

    static String micros(long nanos) {
        return Decimals.plain((double) Math.round((double) nanos / 100) / 10) + " us";
    }
}
