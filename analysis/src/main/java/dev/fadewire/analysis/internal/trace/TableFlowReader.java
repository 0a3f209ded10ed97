package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Turns the rows of one flow into a trace, and checks the result against the columns that it did not use. */
final class TableFlowReader {
    private static final int FEWEST_FOR_A_PATTERN = 8;

    private final ColumnRoles columns;
    private final FormatHints hints;
    private final List<String> doubts;
    private final Optional<Column> time;
    private final double[] seconds;
    private final int rows;
    private BitSet runStarts = new BitSet();

    TableFlowReader(ColumnRoles columns, FormatHints hints, List<String> doubts) {
        this.columns = columns;
        this.hints = hints;
        this.doubts = new ArrayList<>(doubts);
        time = columns.time();
        rows = columns.all().get(0).size();
        seconds = time.map(Column::seconds)
                .orElseGet(() ->
                        DoubleStream.generate(() -> Double.NaN).limit(rows).toArray());
    }

    Trace toTrace(String flow) {
        Optional<OutcomeColumn> named = agreedOutcome();
        List<Column> sequences = columns.sequences();
        boolean isSequenceNamed = !sequences.isEmpty();
        Optional<Column> sequence =
                agreedSequence(isSequenceNamed ? sequences : columns.unnamedSequences(time), named.isPresent());
        // If gaps in the sequence numbers show the losses, an unnamed column of zeros and ones is something else, such
        // as a signal strength.
        Optional<OutcomeColumn> outcome = named.or(() ->
                sequence.filter(TableFlowReader::hasUnevenSteps).isPresent() ? Optional.empty() : unnamedOutcome());
        if (outcome.isEmpty() && sequence.isEmpty() && time.isEmpty()) {
            throw new InputException(
                    "no column holds zeros and ones, rising sequence numbers or times. Name the columns in a header, as in time,received, or with --columns.");
        }
        Optional<Column> numbers = sequence.filter(column -> outcome.isEmpty() || isSequenceNamed);
        int[] positions = numbers.map(this::positionsByNumber)
                .orElseGet(() -> outcome.isPresent() ? IntStream.range(0, rows).toArray() : positionsByTime());
        BitSet arrived = new BitSet();
        IntStream.range(0, rows)
                .filter(row -> outcome.isEmpty() || outcome.get().arrived().get(row))
                .forEach(row -> arrived.set(positions[row]));
        int frames = IntStream.of(positions).max().orElseThrow() + 1;
        if (arrived.cardinality() == frames) {
            checkThatNoneWasLost(
                    Stream.of(numbers, time, outcome.map(OutcomeColumn::column))
                            .flatMap(Optional::stream)
                            .toList(),
                    outcome);
        }
        if (time.isEmpty()) {
            columns.unreadTime()
                    .ifPresent(
                            column -> doubts.add("the times in " + columns.labelOf(column) + " were not read, such as "
                                    + column.firstUnreadable() + ". --interval would give the spacing"));
        }
        numbers.filter(Column::hasDot11Numbers)
                .ifPresent(
                        column -> doubts.add(
                                "a gap in 802.11 numbers may be frames that the export leaves out. The capture itself tells counters, rates and retries apart"));
        String origin = outcome.filter(OutcomeColumn::isFlag)
                .map(flags -> "a table" + OutcomeColumn.meaningOf(flags.column(), flags.countsLosses()))
                .orElse(
                        outcome.isPresent()
                                ? "a table"
                                : sequence.isPresent() ? "received sequence numbers" : "arrivals");
        return new Trace(
                arrived,
                frames,
                spacingNanosOf(positions),
                origin + (time.isPresent() ? " with times" : "") + flow,
                methodOf(outcome, numbers),
                doubts);
    }

    /**
     * A spreadsheet saves a date as days since 1900, which would be misread as seconds that lie very close together.
     */
    private double spacingNanosOf(int[] positions) {
        double nanos =
                new FrameIntervalEstimator().add(positions, seconds, runStarts).nanos();
        if (nanos < 1e6 && time.filter(Column::mayCountDays).isPresent()) {
            doubts.add("the times in " + columns.labelOf(time.get())
                    + " may be seconds or a spreadsheet's days, and were left out. --interval would give the spacing");
            return Double.NaN;
        }
        return nanos;
    }

    private String methodOf(Optional<OutcomeColumn> outcome, Optional<Column> numbers) {
        return Stream.of(
                        outcome.map(own -> (own.isFlag() ? "the fates in column " : "the replies in column ")
                                + columns.labelOf(own.column())),
                        numbers.map(column -> "the numbers in column " + columns.labelOf(column)
                                + (runStarts.isEmpty() ? "" : " in " + (runStarts.cardinality() + 1) + " runs")),
                        time.map(column -> "the times in column " + columns.labelOf(column)))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" and "));
    }

    private Optional<OutcomeColumn> agreedOutcome() {
        List<OutcomeColumn> outcomes = columns.outcomes();
        for (OutcomeColumn other : outcomes) {
            OutcomeColumn first = outcomes.get(0);
            int row = first.firstDifference(other);
            // A column with a time in every row does not contradict a flag, since lost frames may show the timeout.
            boolean isSilent = !other.isFlag() && other.arrived().cardinality() == rows;
            if (row >= 0 && !isSilent) {
                throw new InputException("the columns " + columns.labelOf(first.column()) + " and "
                        + columns.labelOf(other.column()) + " disagree on whether row " + (row + 1)
                        + " arrived. Say which counts, as in --columns " + roleOf(first) + " or " + roleOf(other)
                        + ".");
            }
        }
        Optional<OutcomeColumn> agreed = outcomes.stream().findFirst();
        agreed.filter(outcome -> !outcome.unsure().isEmpty()).ifPresent(outcome -> {
            throw new InputException(outcome.doubt());
        });
        return agreed;
    }

    private String roleOf(OutcomeColumn outcome) {
        return (outcome.countsLosses() ? "lost=" : outcome.isFlag() ? "received=" : "rtt=")
                + columns.flagOf(outcome.column());
    }

    private Optional<OutcomeColumn> unnamedOutcome() {
        List<Column> binary = columns.all().stream()
                .filter(column -> !columns.isOutcomeHinted() && columns.isFree(column) && column.isBinary())
                .toList();
        List<Column> varying = binary.stream()
                .filter(column -> column.has(value -> value != column.get(0)))
                .toList();
        Optional<Column> chosen = Stream.concat(
                        varying.stream(), binary.stream().filter(ColumnRoles::isNeutral))
                .findFirst();
        chosen.filter(column -> varying.size() > 1 || !ColumnRoles.isNeutral(column))
                .ifPresent(column -> {
                    throw unclear(
                            column,
                            "has zeros and ones, but nothing shows whether 1 means received, lost or something else",
                            "received=",
                            "lost=");
                });
        return chosen.map(column -> OutcomeColumn.ofFlags(column, columns.labelOf(column), false));
    }

    /** Prefers a column with gaps to one that just counts the rows, and refuses two whose gaps differ. */
    private Optional<Column> agreedSequence(List<Column> candidates, boolean hasOutcome) {
        List<Column> withGaps =
                candidates.stream().filter(TableFlowReader::hasUnevenSteps).toList();
        for (Column other : withGaps) {
            Column first = withGaps.get(0);
            if (!hasOutcome
                    && !other.equals(first)
                    && IntStream.range(1, rows).anyMatch(row -> stepOf(first, row) != stepOf(other, row))) {
                throw new InputException("the columns " + columns.labelOf(first) + " and " + columns.labelOf(other)
                        + " may both hold the sequence numbers. Say which, as in --columns seq=" + columns.flagOf(first)
                        + ".");
            }
        }
        return Stream.concat(withGaps.stream(), candidates.stream()).findFirst();
    }

    /** Assumes that the numbers wrap at the narrowest usual width that holds them: 8, 12, 16 or 32 bits. */
    private int[] positionsByNumber(Column column) {
        if (!column.isWhole()) {
            throw new InputException("the column " + columns.labelOf(column) + " has a cell that is not a whole number"
                    + (column.firstUnreadable().isEmpty() ? "" : ", " + column.firstUnreadable())
                    + ". Correct it, or name another column with --columns, as in seq=2.");
        }
        long[] numbers = column.stream().mapToLong(number -> (long) number).toArray();
        if (!columns.isHinted(FormatHints.Role.SEQ) && risesInEvenSteps(numbers)) {
            throw unclear(
                    column,
                    "rises in even steps of more than 1, so it may count time or bytes and not frames",
                    "time=",
                    "seq=");
        }
        long highest = LongStream.of(numbers).max().orElseThrow();
        long modulus = LongStream.of(1 << 8, 1 << 12, 1 << 16, 1L << 32)
                .filter(power -> highest < power)
                .findFirst()
                .orElse(1L << 62);
        SequenceUnwrapper positions = new SequenceUnwrapper(
                numbers,
                seconds,
                new BitSet(),
                new SequenceUnwrapper.Counting(
                        modulus, highest >= modulus - modulus / 16, OptionalLong.empty(), hints.fall()));
        runStarts = positions.runStarts();
        return positions.all();
    }

    private int[] positionsByTime() {
        return SequenceUnwrapper.byTimes(seconds)
                .orElseThrow(
                        () -> new InputException(
                                "its times are not evenly spaced, so they do not show the losses. Add a column seq or received, or name one with --columns."));
    }

    /**
     * A table that seems free of loss often has its losses in a column that was not understood, so this looks for one.
     */
    private void checkThatNoneWasLost(List<Column> used, Optional<OutcomeColumn> outcome) {
        if (columns.isOutcomeHinted() || outcome.filter(OutcomeColumn::isFlag).isPresent()) {
            return;
        }
        for (Column column : columns.all()) {
            int blanks = column.blanks();
            boolean isMixed = (blanks > 0 && blanks < rows)
                    || (column.has(value -> value == 0) && !column.isWhole() && !column.rises())
                    || column.texts().size() == 2
                    || (!column.texts().isEmpty() && column.numbers().findAny().isPresent());
            if (outcome.isEmpty() && !used.contains(column) && (isMixed || columns.countsLosses(column))) {
                throw unclear(
                        column,
                        "may mark lost frames, although the other columns show no loss",
                        "rtt=",
                        "received=none");
            }
        }
        if (!columns.isHinted(FormatHints.Role.SEQ)
                && !columns.isHinted(FormatHints.Role.TIME)
                && runStarts.isEmpty()
                && SequenceUnwrapper.byTimes(seconds)
                        .filter(positions -> positions[rows - 1] >= rows)
                        .isPresent()) {
            String doubt = "the times in " + columns.labelOf(time.orElseThrow())
                    + " have gaps of whole frames, where the other columns show no loss";
            if (columns.hasSureSequence()) {
                doubts.add(doubt + ". They were taken for pauses of the sender");
            } else {
                throw new InputException(
                        doubt
                                + ". If they are losses, give --columns seq=none,received=none; if pauses, --columns time=none.");
            }
        }
    }

    private InputException unclear(Column column, String why, String... roles) {
        return new InputException(
                "the column " + columns.labelOf(column) + " " + why + ". Say what it holds, as in --columns "
                        + Stream.of(roles)
                                .map(role -> role + (role.endsWith("=") ? columns.flagOf(column) : ""))
                                .collect(Collectors.joining(" or "))
                        + ".");
    }

    /**
     * Whether the numbers look like a count of time or bytes. Random losses would leave steps of 1, and steps of varied
     * lengths.
     */
    private static boolean risesInEvenSteps(long[] numbers) {
        long[] steps = IntStream.range(1, numbers.length)
                .mapToLong(row -> numbers[row] - numbers[row - 1])
                .filter(step -> step > 0)
                .sorted()
                .toArray();
        return steps.length >= FEWEST_FOR_A_PATTERN
                && steps[0] > 1
                && (LongStream.of(steps).reduce(0, ArithmeticUtils::gcd) > 1
                        || 4 * steps[steps.length / 2] < 5 * steps[steps.length / 10]);
    }

    private static boolean hasUnevenSteps(Column column) {
        return IntStream.range(2, column.size()).anyMatch(row -> stepOf(column, row) != stepOf(column, 1));
    }

    private static double stepOf(Column column, int row) {
        return column.get(row) - column.get(row - 1);
    }
}
