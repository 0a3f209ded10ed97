package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.InputException;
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

/** The runs of pings to one host, as one trace. Each run is held against its own summary. */
final class PingTraceBuilder {
    private static final int ICMP_NUMBERS = 1 << 16;

    /** A line that names a ping by its number. One that is no reply shows only that it was sent. */
    record Echo(long number, boolean isReply, double seconds) {}

    /**
     * What a run says of itself at its end.
     *
     * @param seconds from its first ping to its last, or NaN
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
     * Adds a run of numbered pings, or several that nothing but their numbers sets apart.
     *
     * @param first the number that this program starts with
     * @param hasStart whether the log shows the start of the run
     * @param line that of the summary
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
        BitSet notices = new BitSet();
        IntStream.range(0, all.size()).filter(row -> !all.get(row).isReply).forEach(notices::set);
        SequenceUnwrapper places = new SequenceUnwrapper(
                numbers,
                all.stream().mapToDouble(Echo::seconds).toArray(),
                notices,
                new SequenceUnwrapper.Counting(
                        highest < ICMP_NUMBERS ? ICMP_NUMBERS : 1L << 32,
                        true,
                        OptionalLong.of(first),
                        mustWrap ? Optional.of(FormatHints.BackwardJump.WRAP) : hints.fall()));
        int[] place = places.all();
        int listed = IntStream.of(place).max().orElseThrow() + 1;
        long length = listed;
        if (summary != null) {
            length = hasStart || (isWhole && places.runStarts().isEmpty())
                    ? summary.sent
                    : listed + Math.floorMod(summary.sent - 1 + first - places.highestNumber(), ICMP_NUMBERS);
            SequenceUnwrapper.checkUnlisted(frames - arrived.cardinality() + length - all.size());
            if (length - listed >= ICMP_NUMBERS && all.stream().noneMatch(echo -> Double.isFinite(echo.seconds))) {
                listed += hideWraps(place, (int) (length - listed));
            }
        }
        BitSet own = new BitSet();
        IntStream.range(0, place.length).filter(row -> all.get(row).isReply).forEach(row -> own.set(place[row]));
        if (summary != null) {
            int lastRun =
                    places.runStarts().isEmpty() ? 0 : place[places.runStarts().length() - 1];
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
            spacing.add(place, times, places.runStarts());
        } else if (summary != null && summary.seconds > 0 && summary.sent > 1) {
            spacing.add(summary.seconds, summary.sent - 1);
        }
        runs += places.runStarts().cardinality();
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

    /** Of ping itself, which names the host only where there are several. */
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
        replies.stream().forEach(place -> arrived.set(frames + place));
        frames += length;
        runs++;
        confirmed += isConfirmed ? 1 : 0;
    }

    /** If just whole rounds of numbers are missing, they went by in the longest gap. Returns how many frames that adds. */
    private int hideWraps(int[] places, int missing) {
        int after = IntStream.range(1, places.length)
                .boxed()
                .max(Comparator.comparingInt(row -> places[row] - places[row - 1]))
                .orElse(0);
        boolean isInGap = after > 0 && missing % ICMP_NUMBERS < places[after] - places[after - 1] - 1;
        int hidden = isInGap ? missing - missing % ICMP_NUMBERS : 0;
        Arrays.setAll(places, row -> places[row] + (row >= after ? hidden : 0));
        doubts.add("the summary counts " + missing
                + " more pings than the numbers show, and without times nothing shows when "
                + "they were lost. They were put " + (isInGap ? "into the longest gap" : "at the end")
                + "; ping -D would settle it");
        return hidden;
    }
}
