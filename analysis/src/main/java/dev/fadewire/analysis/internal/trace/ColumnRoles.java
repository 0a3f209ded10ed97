package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which columns of a table hold the outcomes, the sequence numbers and the times. It goes by the user's hints,
 * then by the header, and then by the contents.
 */
final class ColumnRoles {
    private static final Pattern TIME =
            Pattern.compile("(t|ts|secs?|seconds|ms|date|epoch|elapsed|sent|tx)\\b.*|(?!.*time ?out).*(time|stamp).*");
    private static final Pattern SEQUENCE = Pattern.compile(".*seq.*|sn|sqn");
    /** A column with such a name may hold sequence numbers, or may just count the rows. */
    private static final Pattern COUNTER =
            Pattern.compile("id|n|#|no|nr|num(ber)?|index|(frame|packet|pkt)( ?(id|no|nr|num|number|#))?");

    private static final Pattern SUCCESS = Pattern.compile(
            "((is|was|pkt|packet|frame|rx|crc) ?)?(received|recv|rcvd|rx|success(ful)?|ok|delivered|arrived|acked|reachable)|status|result|outcome");
    private static final Pattern LOSS =
            Pattern.compile("(?!.*path).*(lost|loss|drop|fail|miss|error|timeout|timed out).*");
    private static final Pattern ROUND_TRIP =
            Pattern.compile(".*(rtt|delay|latency|round ?trip|response time).*|ping( ms)?");
    private static final Pattern ARRIVAL =
            Pattern.compile("(.* )?(rx|recv|rcvd|received?|arrival|arrived|reply)( .*|time|ts)?");
    private static final Pattern NEUTRAL = Pattern.compile("|value|bits?|x|y|data|trace|packets?|frames?|flag");
    private static final Pattern SENDER = Pattern.compile(
            "(.* )?(source|src|sender|transmitter|ta|sa|host|target|node|flow|destination|dst)( address)?");

    private final List<Column> all;
    private final FormatHints hints;

    ColumnRoles(List<Column> all, FormatHints hints) {
        this.all = all;
        this.hints = hints;
    }

    /** Counts the names that reveal their column's role. */
    static long knownNames(List<String> names) {
        return names.stream()
                .map(Column::wordsOf)
                .filter(words -> Stream.of(TIME, SEQUENCE, COUNTER, SUCCESS, LOSS, ROUND_TRIP)
                        .anyMatch(kind -> kind.matcher(words).matches()))
                .count();
    }

    static boolean namesATime(String name) {
        return Stream.of(TIME, ROUND_TRIP)
                .anyMatch(kind -> kind.matcher(Column.wordsOf(name)).matches());
    }

    static boolean isNeutral(Column column) {
        return NEUTRAL.matcher(column.words).matches();
    }

    boolean namesAnOutcome() {
        return isOutcomeHinted()
                || Stream.of(SUCCESS, LOSS, ROUND_TRIP)
                        .flatMap(this::named)
                        .findAny()
                        .isPresent();
    }

    boolean countsLosses(Column column) {
        return isOutcomeHinted()
                ? hinted(FormatHints.Role.LOST).isPresent()
                : LOSS.matcher(column.words).matches();
    }

    /** Returns a trace for each sender, or a single trace if no column names several senders. */
    List<Trace> toTraces(List<String> doubts) {
        List<Column> senders = named(SENDER)
                .filter(column -> isFree(column) && column.groups().size() > 1)
                .toList();
        if (senders.isEmpty() && !isWiresharkExport()) {
            return List.of(new TableFlowReader(this, hints, doubts).toTrace(""));
        }
        Map<String, BitSet> flows = Map.of("", all.get(0).rowsWhere(row -> true));
        for (Column sender : senders) {
            Map<String, BitSet> groups = sender.groups();
            Map<String, BitSet> split = new LinkedHashMap<>();
            flows.forEach((flow, rows) -> groups.forEach((text, own) -> {
                if (own.intersects(rows)) {
                    BitSet both = (BitSet) own.clone();
                    both.and(rows);
                    split.put(flow + ", " + sender.name + " " + text, both);
                }
            }));
            flows = split;
        }
        return readFlows(flows, doubts);
    }

    List<Column> all() {
        return all;
    }

    /** The column's name in quotes, or its number if it has no name, for use in messages. */
    String labelOf(Column column) {
        return column.name.isEmpty() ? flagOf(column) : "'" + column.name + "'";
    }

    /** The column's number, as {@code --columns} takes it. */
    String flagOf(Column column) {
        return Integer.toString(all.indexOf(column) + 1);
    }

    boolean isHinted(FormatHints.Role role) {
        return hints.columns().containsKey(role);
    }

    boolean isOutcomeHinted() {
        return Stream.of(FormatHints.Role.RECEIVED, FormatHints.Role.LOST, FormatHints.Role.RTT)
                .anyMatch(this::isHinted);
    }

    /** The columns that say which frames arrived. Those with zeros and ones come before those with times. */
    List<OutcomeColumn> outcomes() {
        Stream<OutcomeColumn> outcomes;
        if (isOutcomeHinted()) {
            outcomes = Stream.of(
                            hinted(FormatHints.Role.RECEIVED).map(this::ofSuccesses),
                            hinted(FormatHints.Role.LOST)
                                    .map(column -> OutcomeColumn.ofFlags(column, labelOf(column), true)),
                            hinted(FormatHints.Role.RTT).map(this::ofTimes))
                    .flatMap(Optional::stream);
        } else {
            outcomes = all.stream().filter(this::isFree).flatMap(column -> outcomeByName(column).stream());
        }
        return outcomes.sorted(Comparator.comparing(outcome -> !outcome.isFlag()))
                .toList();
    }

    /**
     * The columns that are named as sequence numbers, or if there are none, the rising ones that are named as counters.
     */
    List<Column> sequences() {
        if (isHinted(FormatHints.Role.SEQ)) {
            return hinted(FormatHints.Role.SEQ).stream().toList();
        }
        List<Column> sure = Stream.concat(named(SEQUENCE), all.stream().filter(Column::hasDot11Numbers))
                .distinct()
                .filter(this::isFree)
                .toList();
        return !sure.isEmpty()
                ? sure
                : named(COUNTER).filter(this::isFree).filter(Column::rises).toList();
    }

    boolean hasSureSequence() {
        return named(SEQUENCE).findAny().isPresent();
    }

    /** The columns of rising integers whose names reveal no role. */
    List<Column> unnamedSequences(Optional<Column> time) {
        return all.stream()
                .filter(column -> !isHinted(FormatHints.Role.SEQ)
                        && isFree(column)
                        && !time.equals(Optional.of(column))
                        && knownNames(List.of(column.name)) == 0)
                .filter(column -> column.isWhole() && !column.isBinary() && column.rises() && !column.isInSeconds())
                .toList();
    }

    /** The column of timestamps. Send times are preferred, since lost frames have no arrival time. */
    Optional<Column> time() {
        if (isHinted(FormatHints.Role.TIME)) {
            return hinted(FormatHints.Role.TIME);
        }
        return Stream.concat(
                        Stream.concat(named(TIME), named(ARRIVAL))
                                .sorted(Comparator.comparing(
                                        column -> ARRIVAL.matcher(column.words).matches())),
                        all.stream()
                                .filter(column -> column.isInSeconds()
                                        || column.numbers().anyMatch(value -> value != Math.rint(value))))
                .filter(column -> isFree(column)
                        && !ROUND_TRIP.matcher(column.words).matches()
                        && !column.isBinary()
                        && advancesLikeAClock(column))
                .findFirst();
    }

    /** A column that is named like a time, but has a cell that could not be parsed. */
    Optional<Column> unreadTime() {
        return named(TIME)
                .filter(column -> !isHinted(FormatHints.Role.TIME)
                        && !column.firstUnreadable().isEmpty())
                .findFirst();
    }

    /** Whether the user has left this column without a role. */
    boolean isFree(Column column) {
        return Stream.of(FormatHints.Role.values())
                .noneMatch(role -> hinted(role).equals(Optional.of(column)));
    }

    private boolean isWiresharkExport() {
        return all.stream().anyMatch(column -> column.hasDot11Numbers() || column.name.matches("No\\.|frame\\.number"))
                && !namesAnOutcome();
    }

    /**
     * Reads each flow as a trace. Rows of a Wireshark export without a sequence number are other traffic, and are
     * skipped.
     */
    private List<Trace> readFlows(Map<String, BitSet> flows, List<String> doubts) {
        List<Trace> traces = new ArrayList<>();
        Optional<Column> numbers = sequences().stream().findFirst();
        flows.forEach((flow, rows) -> {
            numbers.filter(column -> isWiresharkExport())
                    .ifPresent(column -> rows.and(column.rowsWhere(row -> Double.isFinite(column.get(row)))));
            if (rows.cardinality() > 1) {
                ColumnRoles part = new ColumnRoles(
                        all.stream().map(column -> column.only(rows)).toList(), hints);
                traces.add(new TableFlowReader(part, hints, doubts).toTrace(flow));
            }
        });
        if (traces.isEmpty()) {
            throw new InputException(
                    "no sender in it has more than one row with a sequence number. Give a longer trace.");
        }
        return traces;
    }

    private Optional<OutcomeColumn> outcomeByName(Column column) {
        boolean looksBinary = column.numbers().allMatch(value -> value == 0 || value == 1);
        if (ROUND_TRIP.matcher(column.words).matches()) {
            return Optional.of(ofTimes(column));
        }
        if (SUCCESS.matcher(column.words).matches() || (column.hasOutcomeWords() && column.isBinary())) {
            return Optional.of(ofSuccesses(column));
        }
        if (LOSS.matcher(column.words).matches()) {
            return (looksBinary && column.numbers().findAny().isPresent())
                            || column.isBinary()
                            || OutcomeColumn.marksLossesAlone(column)
                    ? Optional.of(OutcomeColumn.ofFlags(column, labelOf(column), true))
                    : Optional.empty();
        }
        // A column named "time" may hold round-trip times, since that is what ping calls them.
        boolean isTime = TIME.matcher(column.words).matches();
        boolean hasBlanks = column.blanks() > 0;
        boolean isArrival = ARRIVAL.matcher(column.words).matches() && (isTime || advancesLikeAClock(column));
        return (isArrival
                                && (hasBlanks
                                        || all.stream()
                                                        .filter(ColumnRoles::advancesLikeAClock)
                                                        .count()
                                                > 2))
                        || (isTime && hasBlanks && !advancesLikeAClock(column) && !looksBinary)
                ? Optional.of(ofTimes(column))
                : Optional.empty();
    }

    /** A column named "received" may hold arrival times instead of zeros and ones. */
    private OutcomeColumn ofSuccesses(Column column) {
        boolean holdsTimes = column.isInSeconds()
                || (column.rises() && column.numbers().anyMatch(value -> value > 1e9 || value != Math.rint(value)));
        return holdsTimes ? ofTimes(column) : OutcomeColumn.ofFlags(column, labelOf(column), false);
    }

    private OutcomeColumn ofTimes(Column column) {
        return OutcomeColumn.ofTimes(column, labelOf(column), hints.noReply());
    }

    /** Whether the values advance. Equal neighbours are allowed, because a clock may be coarse. */
    private static boolean advancesLikeAClock(Column column) {
        double[] times = column.numbers().filter(value -> value > 0).toArray();
        return column.rises()
                || (times.length > 1
                        && times[times.length - 1] > times[0]
                        && IntStream.range(1, times.length).allMatch(row -> times[row] >= times[row - 1]));
    }

    private Optional<Column> hinted(FormatHints.Role role) {
        String wanted = hints.columns().getOrDefault(role, "none");
        if (wanted.equalsIgnoreCase("none")) {
            return Optional.empty();
        }
        return Optional.of(Stream.concat(
                        all.stream().filter(column -> !column.name.isEmpty() && column.name.equalsIgnoreCase(wanted)),
                        all.stream().filter(column -> flagOf(column).equals(wanted)))
                .findFirst()
                .orElseThrow(() -> Choices.unknown(
                        "column",
                        wanted,
                        all.stream()
                                .map(column -> column.name.isEmpty() ? flagOf(column) : column.name)
                                .toList())));
    }

    private Stream<Column> named(Pattern kind) {
        return all.stream().filter(column -> kind.matcher(column.words).matches());
    }
}
