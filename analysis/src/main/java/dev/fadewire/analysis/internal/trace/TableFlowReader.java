package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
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

/** Reads one flow of a table, and holds that reading against the columns that it did not use. */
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
        // Beside numbers with gaps, a column of zeros and ones is a signal strength.
        Optional<OutcomeColumn> outcome = named.or(() ->
                sequence.filter(TableFlowReader::hasUnevenSteps).isPresent() ? Optional.empty() : unnamedOutcome());
        if (outcome.isEmpty() && sequence.isEmpty() && time.isEmpty()) {
            throw new InputException(
                    "no column holds zeros and ones, rising sequence numbers or times. Name the columns in a header, as in time,received, or with --columns.");
        }
        Optional<Column> numbers = sequence.filter(column -> outcome.isEmpty() || isSequenceNamed);
        int[] places = numbers.map(this::placesByNumber)
                .orElseGet(() -> outcome.isPresent() ? IntStream.range(0, rows).toArray() : placesByTime());
        BitSet arrived = new BitSet();
        IntStream.range(0, rows)
                .filter(row -> outcome.isEmpty() || outcome.get().arrived().get(row))
                .forEach(row -> arrived.set(places[row]));
        int frames = IntStream.of(places).max().orElseThrow() + 1;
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
                spacingNanosOf(places),
                origin + (time.isPresent() ? " with times" : "") + flow,
                methodOf(outcome, numbers),
                doubts);
    }

    /** A spreadsheet saves a date as its days since 1900, which look like seconds that follow each other very closely. */
    private double spacingNanosOf(int[] places) {
        double nanos =
                new FrameIntervalEstimator().add(places, seconds, runStarts).nanos();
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
            // A time in every row, such as that of the timeout, says nothing against a flag.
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
                            "has zeros and ones, but nothing shows that it tells the frames' fates, or which way round",
                            "received=",
                            "lost=");
                });
        return chosen.map(column -> OutcomeColumn.ofFlags(column, columns.labelOf(column), false));
    }

    /** Beside a column with gaps, one that just counts the rows says nothing. */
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

    /** Numbers wrap at the next power of two that protocols use. */
    private int[] placesByNumber(Column column) {
        if (!column.isWhole()) {
            throw new InputException("the column " + columns.labelOf(column) + " has a cell that is no whole number"
                    + (column.firstUnreadable().isEmpty() ? "" : ", " + column.firstUnreadable())
                    + ". Mend it, or name another with --columns, as in seq=2.");
        }
        long[] numbers = column.stream().mapToLong(number -> (long) number).toArray();
        if (!columns.isHinted(FormatHints.Role.SEQ) && goesInStrides(numbers)) {
            throw unclear(
                    column,
                    "rises in even strides above 1, so it may count time or bytes and not frames",
                    "time=",
                    "seq=");
        }
        long highest = LongStream.of(numbers).max().orElseThrow();
        long modulus = LongStream.of(1 << 8, 1 << 12, 1 << 16, 1L << 32)
                .filter(power -> highest < power)
                .findFirst()
                .orElse(1L << 62);
        SequenceUnwrapper places = new SequenceUnwrapper(
                numbers,
                seconds,
                new BitSet(),
                new SequenceUnwrapper.Counting(
                        modulus, highest >= modulus - modulus / 16, OptionalLong.empty(), hints.fall()));
        runStarts = places.runStarts();
        return places.all();
    }

    private int[] placesByTime() {
        return SequenceUnwrapper.byTimes(seconds)
                .orElseThrow(
                        () -> new InputException(
                                "its times do not rise at a steady gap, so they do not show the losses. Add a column seq or received, or name one with --columns."));
    }

    /** A table without loss is often one whose losses stand in a column that was not understood. */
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
                        column, "may tell of lost frames, where the other columns show none", "rtt=", "received=none");
            }
        }
        if (!columns.isHinted(FormatHints.Role.SEQ)
                && !columns.isHinted(FormatHints.Role.TIME)
                && runStarts.isEmpty()
                && SequenceUnwrapper.byTimes(seconds)
                        .filter(places -> places[rows - 1] >= rows)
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

    /** Random losses leave steps of 1, and steps of all lengths. */
    private static boolean goesInStrides(long[] numbers) {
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
