package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The event whose probability is estimated. Each frame gives a sample from 0 to {@link #level}, and the event occurs
 * when a sample reaches that level.
 *
 * @param deadlineNanos the delay to be exceeded, or 0 for the other kinds of event
 */
public record RareEvent(Kind kind, int level, long deadlineNanos) implements Serializable {
    public static final String HELP = """
            What to count, as a share of all frames:
              queue>=N   it finds N or more on the link, the one being sent included
              delay>T    it is delivered later than T after it came
              burst>=N   it is lost, as were the N - 1 before it""";

    /** The distribution of a delay has this many steps up to the deadline. */
    private static final int DELAY_STEPS = 100;

    private static final int MOST_LEVELS = 100_000;
    private static final Pattern FORM = Pattern.compile("\\s*(\\w+)\\s*(>=|\u2265|>)(.+)");

    /** What is measured. */
    public enum Kind {
        QUEUE,
        DELAY,
        BURST
    }

    public static RareEvent parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new InputException("'" + text
                    + "' is not an event. Write it in quotes, as in 'queue>=50', 'delay>20ms' or 'burst>=10'.");
        }
        Kind kind = Choices.pick(
                "event", form.group(1), Map.of("queue", Kind.QUEUE, "delay", Kind.DELAY, "burst", Kind.BURST));
        int beyond = form.group(2).equals(">") ? 1 : 0;
        return kind == Kind.DELAY
                ? new RareEvent(kind, DELAY_STEPS + 1, Math.max(1, Units.positiveNanos(form.group(3)) - 1 + beyond))
                : new RareEvent(kind, (int) Units.count(form.group(3), 1 - beyond, MOST_LEVELS) + beyond, 0);
    }

    /**
     * Converts a level to the user's units: a number of frames that is reached, or a delay in milliseconds that is
     * exceeded.
     */
    public double valueOf(int someLevel) {
        return kind == Kind.DELAY ? (double) deadlineNanos * (someLevel - 1) / DELAY_STEPS / 1e6 : someLevel;
    }

    int levelOfDelay(long nanos) {
        return nanos > deadlineNanos
                ? level
                : (int) Math.min(DELAY_STEPS, Math.ceil((double) nanos * DELAY_STEPS / (double) deadlineNanos));
    }

    @Override
    public String toString() {
        return kind == Kind.DELAY
                ? "delay>" + Decimals.plain((double) deadlineNanos / 1e6) + "ms"
                : kind.name().toLowerCase(Locale.ROOT) + ">=" + level;
    }
}
