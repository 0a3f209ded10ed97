package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Finds the outcomes, the sequence numbers and the times in a table: by its header, or else by what its columns hold. */
final class Columns {
    private static final Pattern TIME =
            Pattern.compile("(t|ts|secs?|seconds|ms|date)(\\b|_).*|(?!.*time.?out).*(time|stamp).*");
    private static final Pattern SEQUENCE =
            Pattern.compile(".*seq.*|sn|id|n|no\\.?|num(ber)?|index|(frame|packet)([ _]?(id|no|number))?");
    private static final Pattern SUCCESS = Pattern.compile(
            "(is[ _]?)?(received|recv|rx|success(ful)?|ok|delivered|arrived|acked|status|result|outcome)");
    private static final Pattern LOSS = Pattern.compile(".*(lost|loss|drop|fail|miss|error|timeout|timed.out).*");
    private static final Pattern ROUND_TRIP = Pattern.compile(".*(rtt|delay|latency).*");
    private static final Map<String, Double> NANOS_BY_UNIT = Map.of("ns", 1.0, "us", 1e3, "\u00b5s", 1e3, "ms", 1e6);

    private final List<String> header;
    private final List<double[]> values;

    /** The header is empty, or has a name in lower case for each column. */
    Columns(List<String> header, List<double[]> values) {
        this.header = header;
        this.values = values;
    }

    boolean hasOutcomeByName() {
        return outcomeNamed(SUCCESS).isPresent() || countsLosses();
    }

    boolean countsLosses() {
        return outcomeNamed(SUCCESS).isEmpty() && outcomeNamed(LOSS).isPresent();
    }

    /** So that the user can see how it was read. */
    String meaningOf(int column) {
        return " (1" + (header.isEmpty() ? "" : " in '" + header.get(column) + "'")
                + (countsLosses() ? " is lost)" : " has arrived)");
    }

    Trace toTrace() {
        Optional<Integer> namedOutcome = outcomeNamed(SUCCESS).or(() -> outcomeNamed(LOSS));
        namedOutcome.filter(column -> !isBinary(column)).ifPresent(column -> {
            throw new InputException("the column '" + header.get(column)
                    + "' has a cell that is empty or unclear. Put 0 or 1 in each, or rename the column.");
        });
        Optional<Integer> time = named(TIME).or(() -> find(column -> !isWhole(column) && rises(column)));
        Optional<Integer> sequence = named(SEQUENCE)
                .or(() -> find(column ->
                        !time.equals(Optional.of(column)) && isWhole(column) && !isBinary(column) && rises(column)));
        // Beside numbers with gaps, a column of zeros and ones is a signal strength.
        Optional<Integer> outcome = namedOutcome.or(
                () -> sequence.filter(this::hasUnevenSteps).isPresent() ? Optional.empty() : find(this::isBinary));
        // A frame without a round-trip time did not come back.
        Optional<Integer> answer = outcome.isEmpty() ? named(ROUND_TRIP) : Optional.empty();
        if (outcome.isEmpty() && sequence.isEmpty() && time.isEmpty()) {
            throw new InputException(
                    "no column holds zeros and ones, rising sequence numbers or times. Name the columns in a header, as in time,received.");
        }
        int[] places = outcome.isPresent()
                        && sequence.filter(column -> named(SEQUENCE).isPresent())
                                .isEmpty()
                ? IntStream.range(0, values.get(0).length).toArray()
                : sequence.map(this::placesByNumber).orElseGet(() -> placesByTime(time.orElseThrow()));
        double success = countsLosses() ? 0 : 1;
        BitSet arrived = new BitSet();
        SimpleRegression seconds = new SimpleRegression();
        for (int row = 0; row < places.length; row++) {
            if (outcome.isPresent()
                    ? values.get(outcome.get())[row] == success
                    : answer.isEmpty() || !Double.isNaN(values.get(answer.get())[row])) {
                arrived.set(places[row]);
            }
            if (time.isPresent() && !Double.isNaN(values.get(time.get())[row])) {
                seconds.addData(places[row], values.get(time.get())[row]);
            }
        }
        double spacingNanos = time.map(column -> seconds.getSlope() * nanosPerUnit(column))
                .filter(nanos -> nanos > 0)
                .orElse(Double.NaN);
        String origin = (outcome.isPresent()
                        ? "a table" + meaningOf(outcome.get())
                        : sequence.isPresent() ? "received sequence numbers" : "arrivals")
                + (time.isPresent() ? " with times" : "");
        return new Trace(arrived, IntStream.of(places).max().orElseThrow() + 1, spacingNanos, origin);
    }

    /** Numbers that fall from near a power of two have wrapped there. */
    private int[] placesByNumber(int column) {
        if (!isWhole(column)) {
            throw new InputException("the column '" + header.get(column)
                    + "' has a cell that is no whole number. Mend it, or rename the column.");
        }
        long highest = (long) DoubleStream.of(values.get(column)).max().orElseThrow();
        long modulus = LongStream.of(1 << 8, 1 << 12, 1 << 16, 1L << 32)
                .filter(power -> highest < power && highest >= power - power / 16)
                .findFirst()
                .orElse(0);
        Numbering numbering = new Numbering(modulus);
        int[] places = DoubleStream.of(values.get(column))
                .mapToInt(number -> numbering.placeOf((long) number))
                .toArray();
        int lowest = IntStream.of(places).min().orElseThrow();
        return IntStream.of(places).map(place -> place - lowest).toArray();
    }

    /** For frames that were sent at equal gaps, of which a quarter at least follow one that arrived. */
    private int[] placesByTime(int column) {
        double[] times = values.get(column);
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .toArray();
        double shortest = StatUtils.percentile(gaps, 25);
        double spacing = DoubleStream.of(gaps)
                .filter(gap -> gap < 1.5 * shortest)
                .average()
                .orElse(Double.NaN);
        if (!(spacing > 0) || DoubleStream.of(gaps).anyMatch(gap -> !(gap >= 0))) {
            throw new InputException(
                    "its times do not rise at a steady gap, so they do not show the losses. Add a column seq, or received.");
        }
        Numbering numbering = new Numbering(0);
        long[] numbers = LongStream.concat(
                        LongStream.of(0), DoubleStream.of(gaps).mapToLong(gap -> Math.round(gap / spacing)))
                .toArray();
        Arrays.parallelPrefix(numbers, Long::sum);
        return LongStream.of(numbers).mapToInt(numbering::placeOf).toArray();
    }

    /** By the header; or for times since 1970, by their size. */
    private double nanosPerUnit(int column) {
        double first = DoubleStream.of(values.get(column))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
        return Stream.of((header.isEmpty() ? "" : header.get(column)).split("[^\\p{L}]+", -1))
                .map(NANOS_BY_UNIT::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(first > 1e17 ? 1 : first > 1e14 ? 1e3 : first > 1e11 ? 1e6 : 1e9);
    }

    private Optional<Integer> named(Pattern name) {
        return header.isEmpty()
                ? Optional.empty()
                : find(column -> name.matcher(header.get(column)).matches());
    }

    /** A column of such a name that holds nothing but zeros, ones and gaps. */
    private Optional<Integer> outcomeNamed(Pattern name) {
        return header.isEmpty()
                ? Optional.empty()
                : find(column -> name.matcher(header.get(column)).matches()
                        && DoubleStream.of(values.get(column))
                                .allMatch(value -> value == 0 || value == 1 || Double.isNaN(value)));
    }

    private Optional<Integer> find(IntPredicate test) {
        return IntStream.range(0, values.size()).filter(test).boxed().findFirst();
    }

    private boolean isWhole(int column) {
        return DoubleStream.of(values.get(column)).allMatch(value -> value == Math.rint(value));
    }

    private boolean isBinary(int column) {
        return DoubleStream.of(values.get(column)).allMatch(value -> value == 0 || value == 1);
    }

    /** Mostly: numbers may wrap, repeat or come late. */
    private boolean rises(int column) {
        double[] all = values.get(column);
        long rising = IntStream.range(1, all.length)
                .filter(row -> all[row] > all[row - 1])
                .count();
        long falling = IntStream.range(1, all.length)
                .filter(row -> all[row] < all[row - 1])
                .count();
        return rising > Math.max(falling, 4 * (falling - 1)) && 4 * rising >= all.length;
    }

    private boolean hasUnevenSteps(int column) {
        double[] all = values.get(column);
        return IntStream.range(2, all.length).anyMatch(row -> all[row] - all[row - 1] != all[1] - all[0]);
    }
}
