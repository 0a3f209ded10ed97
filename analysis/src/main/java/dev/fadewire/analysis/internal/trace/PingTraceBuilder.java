package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.InputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the runs of pings to one host into one trace, and checks each run against its summary line. */
final class PingTraceBuilder {
    private static final int ICMP_NUMBERS = 1 << 16;

    /** A log line with a ping's sequence number. If it is not a reply, it shows only that the ping was sent. */
    record Echo(long number, boolean isReply, double seconds) {}

    /**
     * The statistics that ping prints at the end of a run.
     *
     * @param seconds the time from the first ping to the last, or NaN
     */
    record Summary(long sent, long received, double seconds) {
        InputException contradicts(String listed, int line) {
            return new InputException("the summary in line " + line + " counts " + sent + " sent and " + received
                    + " received, but the lines before it show " + listed
                    + ". Give a log with a line for each reply: without -q or -f, and with nothing cut out.");
        }
    }

    private final BitSet arrived = new BitSet();
    private final FrameIntervalEstimator spacing = new FrameIntervalEstimator();
    private final Set<String> doubts = new LinkedHashSet<>();
    private final FormatHints hints;
    private int frames;
    private int runs;
    private int confirmed;

    PingTraceBuilder(FormatHints hints) {
        this.hints = hints;
    }

    /**
     * Adds a run of numbered pings. If the numbers start again within it, it counts as several runs.
     *
     * @param first the sequence number that this ping program starts with
     * @param hasStart whether the log shows the start of the run
     * @param line the line number of the summary
     */
    void addNumbered(List<Echo> echoes, long first, boolean hasStart, @Nullable Summary summary, int line) {
        long replies = echoes.stream().filter(Echo::isReply).count();
        boolean isWhole = hasStart || (summary != null && summary.received == replies);
        if (echoes.isEmpty() && summary == null) {
            return;
        }
        List<Echo> all = Stream.concat(
                        Stream.of(new Echo(first, false, Double.NaN)).filter(start -> isWhole || echoes.isEmpty()),
                        echoes.stream())
                .toList();
        long[] numbers = all.stream().mapToLong(Echo::number).toArray();
        long highest = LongStream.of(numbers).max().orElseThrow();
        boolean mustWrap = isWhole && summary != null && summary.sent > ICMP_NUMBERS && highest < ICMP_NUMBERS;
        BitSet sentOnly = new BitSet();
        IntStream.range(0, all.size()).filter(row -> !all.get(row).isReply).forEach(sentOnly::set);
        SequenceUnwrapper positions = new SequenceUnwrapper(
                numbers,
                all.stream().mapToDouble(Echo::seconds).toArray(),
                sentOnly,
                new SequenceUnwrapper.Counting(
                        highest < ICMP_NUMBERS ? ICMP_NUMBERS : 1L << 32,
                        true,
                        OptionalLong.of(first),
                        mustWrap ? Optional.of(FormatHints.BackwardJump.WRAP) : hints.fall()));
        int[] position = positions.all();
        int listed = IntStream.of(position).max().orElseThrow() + 1;
        long length = listed;
        if (summary != null) {
            length = hasStart || (isWhole && positions.runStarts().isEmpty())
                    ? summary.sent
                    : listed + Math.floorMod(summary.sent - 1 + first - positions.highestNumber(), ICMP_NUMBERS);
            SequenceUnwrapper.checkUnlisted(frames - arrived.cardinality() + length - all.size());
            if (length - listed >= ICMP_NUMBERS && all.stream().noneMatch(echo -> Double.isFinite(echo.seconds))) {
                listed += insertHiddenWraps(position, (int) (length - listed));
            }
        }
        BitSet own = new BitSet();
        IntStream.range(0, position.length).filter(row -> all.get(row).isReply).forEach(row -> own.set(position[row]));
        if (summary != null) {
            int lastRun = positions.runStarts().isEmpty()
                    ? 0
                    : position[positions.runStarts().length() - 1];
            int received = own.get(lastRun, listed).cardinality();
            if (length < listed
                    || received > summary.received
                    || length - lastRun - received > summary.sent - summary.received
                    || (received < summary.received && (echoes.isEmpty() || (isWhole && lastRun == 0)))) {
                throw summary.contradicts(
                        received + " replies among " + (echoes.isEmpty() ? 0 : listed - lastRun) + " numbers", line);
            }
        }
        double[] times = all.stream()
                .mapToDouble(echo -> echo.isReply ? echo.seconds : Double.NaN)
                .toArray();
        if (DoubleStream.of(times).filter(Double::isFinite).count() > 1) {
            spacing.add(position, times, positions.runStarts());
        } else if (summary != null && summary.seconds > 0 && summary.sent > 1) {
            spacing.add(summary.seconds, summary.sent - 1);
        }
        runs += positions.runStarts().cardinality();
        addRun(own, (int) length, summary != null);
    }

    /** Adds a run that has a line for each ping. */
    void addInOrder(BitSet replies, double[] seconds, boolean isConfirmed) {
        spacing.add(IntStream.range(0, seconds.length).toArray(), seconds, new BitSet());
        addRun(replies, seconds.length, isConfirmed);
    }

    void doubt(String doubt) {
        doubts.add(doubt);
    }

    /** Returns a trace for each host of ping's output. A trace names its host only if there are several. */
    static List<Trace> toTraces(Map<String, PingTraceBuilder> byHost, String pattern) {
        return byHost.entrySet().stream()
                .map(each -> each.getValue()
                        .toTrace("the output of ping" + (byHost.size() > 1 ? " to " + each.getKey() : ""), pattern))
                .toList();
    }

    Trace toTrace(String origin, String pattern) {
        String check = confirmed == 0
                ? " (no summary)"
                : confirmed == runs ? " and its summary" : ", of which " + confirmed + " with a summary";
        return new Trace(
                arrived,
                frames,
                spacing.nanos(),
                origin,
                pattern + (runs > 1 ? " in " + runs + " runs" : "") + check,
                List.copyOf(doubts));
    }

    private void addRun(BitSet replies, int length, boolean isConfirmed) {
        replies.stream().forEach(position -> arrived.set(frames + position));
        frames += length;
        runs++;
        confirmed += isConfirmed ? 1 : 0;
    }

    /**
     * Handles a summary that counts whole wraps of the sequence number more than the lines show, by assuming that they
     * passed in the longest gap. Returns the number of frames that this inserts.
     */
    private int insertHiddenWraps(int[] positions, int missing) {
        int after = IntStream.range(1, positions.length)
                .boxed()
                .max(Comparator.comparingInt(row -> positions[row] - positions[row - 1]))
                .orElse(0);
        boolean isInGap = after > 0 && missing % ICMP_NUMBERS < positions[after] - positions[after - 1] - 1;
        int hidden = isInGap ? missing - missing % ICMP_NUMBERS : 0;
        Arrays.setAll(positions, row -> positions[row] + (row >= after ? hidden : 0));
        doubts.add("the summary counts " + missing
                + " more pings than the numbers show, and without times nothing shows when "
                + "they were lost. They were put " + (isInGap ? "into the longest gap" : "at the end")
                + "; ping -D would settle it");
        return hidden;
    }
}
