package dev.fadewire.cli.manual;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a page shows below a command. Three dots stand for any text within a line, or alone for any number of lines. */
public record ShownOutput(List<String> lines, boolean numbersVary) {
    private static final String GAP = "...";
    private static final Pattern NUMBER = Pattern.compile("\\d+([.,]\\d+)*(e[-+]?\\d+)?");

    /** The warnings that come and go with the timing of a run, what tshark says to root, and ping's count of overlaps. */
    private static final Pattern NOISE = Pattern.compile(
            "^[Ff]adewire: .*(no frame has come in|no simulator is connected to that|the lockstep run waits at"
                    + "|ms behind real time|lagged by up to).*\n"
                    + "|^Running as user \"root\".*\n"
                    + "|, pipe \\d+$",
            Pattern.MULTILINE);

    public boolean matches(String printed) {
        String pattern = lines.stream().map(this::patternOf).collect(Collectors.joining());
        return NOISE.matcher(printed)
                .replaceAll("")
                .lines()
                .map(line -> normalised(line) + "\n")
                .collect(Collectors.joining())
                .matches(pattern);
    }

    private String patternOf(String line) {
        if (line.strip().equals(GAP)) {
            return "(?s:.*\n)?";
        }
        return Stream.of(normalised(line).split(Pattern.quote(GAP), -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*", "", "\n"));
    }

    /** Columns move and plurals come and go when numbers change, so neither counts then. */
    private String normalised(String line) {
        if (!numbersVary) {
            return line.stripTrailing();
        }
        return NUMBER.matcher(line)
                .replaceAll("0")
                .strip()
                .replaceAll("\\s+", " ")
                .replace("errors", "error");
    }
}
