package dev.fadewire.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The run-length statistics of a trace. A run of n is n successes in a row, and a run of -n is n losses. The CPDF
 * (conditional packet delivery function) gives the probability that the frame after each run arrives.
 */
public final class RunLengths {
    /** A run length needs this many samples to count towards the burstiness β. */
    public static final int SAMPLES_FOR_BETA = 100;

    /** {@link #pooled} keeps a separate point for each run length up to this one. */
    private static final int LONGEST_UNPOOLED = 32;

    /**
     * One point of the CPDF: the frames that followed runs from {@code first} to {@code last}, which have the same
     * sign.
     */
    public record Point(int first, int last, long samples, long successes) {
        public double share() {
            return (double) successes / (double) samples;
        }
    }

    /** For each length, how many runs ended at it. The trace's last run has not ended. */
    private final NavigableMap<Integer, Long> ended = new TreeMap<>();

    private final int lastRun;
    private final int frames;
    private final double prr;

    public RunLengths(Trace trace) {
        frames = trace.frames();
        prr = (double) trace.arrived().cardinality() / frames;
        Map<Integer, long[]> counts = new HashMap<>();
        int run = 0;
        for (int start = 0; start < frames; start += Math.abs(run)) {
            if (run != 0) {
                counts.computeIfAbsent(run, length -> new long[1])[0]++;
            }
            boolean isSuccess = trace.arrived().get(start);
            int end = isSuccess
                    ? trace.arrived().nextClearBit(start)
                    : trace.arrived().nextSetBit(start);
            run = ((end < 0 ? frames : end) - start) * (isSuccess ? 1 : -1);
        }
        lastRun = run;
        counts.forEach((length, count) -> ended.put(length, count[0]));
    }

    public int frames() {
        return frames;
    }

    /** The packet reception ratio. */
    public double prr() {
        return prr;
    }

    /** For each length, how many whole runs of successes (sign 1) or of losses (sign -1) had it. */
    public NavigableMap<Integer, Long> lengths(int sign) {
        NavigableMap<Integer, Long> lengths = new TreeMap<>();
        (sign > 0 ? ended.tailMap(0) : ended.headMap(0)).forEach((run, count) -> lengths.put(Math.abs(run), count));
        return lengths;
    }

    /**
     * The CPDF at each run length that has enough samples, from the longest run of losses to the longest of successes.
     */
    public List<Point> cpdf(double leastSamples) {
        return cpdf(leastSamples, 0);
    }

    /** Like {@link #cpdf(double)}, but a run length up to {@code alwaysUpTo} needs only one sample. */
    public List<Point> cpdf(double leastSamples, int alwaysUpTo) {
        return Stream.of(-1, 1)
                .flatMap(sign -> side(sign, leastSamples, alwaysUpTo).stream())
                .sorted(Comparator.comparingInt(Point::first))
                .toList();
    }

    /**
     * The burstiness β, which is 0 for independent losses and 1 for perfect bursts. It is empty if no run length has
     * enough samples, or if no frame or every frame was lost.
     */
    public OptionalDouble beta(double leastSamples) {
        List<Point> points = cpdf(leastSamples);
        double independent = points.stream()
                .mapToDouble(point -> point.first > 0 ? 1 - prr : prr)
                .sum();
        double measured = points.stream()
                .mapToDouble(point -> point.first > 0 ? 1 - point.share() : point.share())
                .sum();
        return independent == 0 ? OptionalDouble.empty() : OptionalDouble.of((independent - measured) / independent);
    }

    /**
     * One side of the CPDF, from short runs to long ones. Long runs are pooled in growing groups, and the last point
     * covers all longer runs.
     */
    List<Point> pooled(int sign, int leastSamples, int longest) {
        List<Point> single = side(sign, leastSamples, 0);
        List<Point> points = new ArrayList<>();
        int first = 1;
        for (int last = 1;
                last < Math.min(single.size(), longest);
                last += 1 + (last < LONGEST_UNPOOLED ? 0 : last / 8)) {
            points.add(between(sign, first, last));
            first = last + 1;
        }
        points.add(between(sign, first, Integer.MAX_VALUE));
        return points.stream().filter(point -> point.samples > 0).toList();
    }

    /** Counts the frames that followed runs of these lengths. */
    Point between(int sign, int first, int last) {
        long samples = Math.max(0, Math.min(last, sign * lastRun - 1) - first + 1);
        long ends = 0;
        for (Map.Entry<Integer, Long> runs :
                (sign > 0 ? ended.tailMap(first, true) : ended.headMap(-first, true)).entrySet()) {
            int length = Math.abs(runs.getKey());
            samples += runs.getValue() * (Math.min(last, length) - first + 1);
            ends += length <= last ? runs.getValue() : 0;
        }
        return new Point(sign * first, sign * last, samples, sign > 0 ? samples - ends : ends);
    }

    private List<Point> side(int sign, double leastSamples, int alwaysUpTo) {
        List<Point> points = new ArrayList<>();
        long reaching =
                lengths(sign).values().stream().mapToLong(count -> count).sum();
        for (int length = 1; ; length++) {
            long samples = reaching + (length < sign * lastRun ? 1 : 0);
            if (samples < (length <= alwaysUpTo ? 1 : Math.max(1, leastSamples))) {
                return points;
            }
            long ends = ended.getOrDefault(sign * length, 0L);
            points.add(new Point(sign * length, sign * length, samples, sign > 0 ? samples - ends : ends));
            reaching -= ends;
        }
    }
}
