package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.mac.DcfConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * How a capture's timestamps relate to the frames' start times. Drivers differ in this, so each interpretation is tried
 * on the frames that an ACK or CTS follows, and the one that best puts a SIFS between them is chosen.
 *
 * @param toleranceNanos the error in a gap that the clock alone can cause
 */
record TimestampModel(ReferencePoint referencePoint, boolean usesTsft, long toleranceNanos) {
    /** The standard allows a SIFS to be off by a tenth of a slot. */
    private static final long ALLOWED_NANOS = 900;

    private static final long FINEST_NANOS = 1000;

    /**
     * The margin by which a candidate must win. Scores are logarithms of errors, so that one outlier does not decide.
     */
    private static final double CLEARLY_BETTER = 0.1;

    /**
     * If at least this many responses are all equally early or late, the MAC is at fault and not the clock. The timers
     * of real cards have offsets too, but theirs vary more.
     */
    static final int FEWEST_FOR_OFFSET = 3;

    private static final long MOST_OFFSET_NANOS = 100_000;

    /** The point of a frame that its timestamp marks. */
    enum ReferencePoint {
        START("start"),
        END("end"),
        START_IF_SENT("start-if-sent"),
        FIRST_BIT("first-bit");

        final String key;

        ReferencePoint(String key) {
            this.key = key;
        }
    }

    private record Candidate(
            TimestampModel timestamps, long offsetNanos, long scatterNanos, double meanLogError, long onTime) {
        /**
         * A close score is decided by the number of punctual responses, because some candidates differ only on the
         * capturing station's own frames, which may be few.
         */
        boolean isBetterThan(Candidate other) {
            return meanLogError < other.meanLogError - CLEARLY_BETTER
                    || (meanLogError < other.meanLogError
                            && onTime > other.onTime
                            && timestamps.usesTsft == other.timestamps.usesTsft);
        }
    }

    /** Returns the model that fits the frames best, or nothing if none fits. */
    static Optional<TimestampModel> infer(List<ObservedFrame> frames) {
        List<ObservedFrame[]> exchanges = IntStream.range(1, frames.size())
                .mapToObj(i -> new ObservedFrame[] {frames.get(i - 1), frames.get(i)})
                .filter(pair -> pair[1].isResponse()
                        && pair[0].solicits(pair[1])
                        && pair[0].rate != null
                        && pair[1].rate != null)
                .toList();
        if (exchanges.isEmpty()) {
            return Optional.empty();
        }
        List<Candidate> candidates = new ArrayList<>();
        for (boolean usesTsft : frames.stream().allMatch(frame -> frame.tsftNanos != ObservedFrame.UNKNOWN)
                ? List.of(false, true)
                : List.of(false)) {
            long tickNanos = new TimestampModel(ReferencePoint.START, usesTsft, 0).tickNanos(frames);
            referencePointsFor(frames)
                    .forEach(referencePoint ->
                            candidates.add(new TimestampModel(referencePoint, usesTsft, tickNanos + ALLOWED_NANOS)
                                    .scoreOn(exchanges)));
        }
        Candidate best = candidates.stream()
                .reduce((first, second) -> second.isBetterThan(first) ? second : first)
                .orElseThrow();
        boolean isOffsetCredible = !best.timestamps.usesTsft
                && exchanges.size() >= FEWEST_FOR_OFFSET
                && best.scatterNanos < FINEST_NANOS
                && best.offsetNanos >= -DcfConfig.SIFS_NANOS
                && best.offsetNanos <= MOST_OFFSET_NANOS;
        return Math.abs(best.offsetNanos) <= best.timestamps.toleranceNanos || isOffsetCredible
                ? Optional.of(best.timestamps)
                : Optional.empty();
    }

    /**
     * The reference points to try, of which the earlier wins a tie. If a capture marks its own frames by leaving out
     * the signal strength, it probably timestamps them differently too.
     */
    private static List<ReferencePoint> referencePointsFor(List<ObservedFrame> frames) {
        boolean isMixed =
                frames.stream().map(frame -> frame.looksLocallySent).distinct().count() > 1;
        return isMixed
                ? List.of(
                        ReferencePoint.START,
                        ReferencePoint.START_IF_SENT,
                        ReferencePoint.END,
                        ReferencePoint.FIRST_BIT)
                : List.of(ReferencePoint.values());
    }

    /** Returns the start time of a frame, whose rate must be known. */
    long startOf(ObservedFrame frame) {
        return timestampOf(frame)
                - switch (referencePoint) {
                    case START -> 0;
                    case END -> frame.airtimeNanos();
                    case START_IF_SENT -> frame.looksLocallySent ? 0 : frame.airtimeNanos();
                    case FIRST_BIT -> requireNonNull(frame.rate).preambleNanos(frame.hasShortPreamble);
                };
    }

    /**
     * Scores this model, and widens its tolerance by the scatter of the gaps. The largest errors are left out of the
     * scatter, since they may be real violations.
     */
    private Candidate scoreOn(List<ObservedFrame[]> exchanges) {
        long[] errors = exchanges.stream()
                .mapToLong(pair -> startOf(pair[1]) - startOf(pair[0]) - pair[0].airtimeNanos() - pair[0].sifsNanos())
                .sorted()
                .toArray();
        long offset = errors.length == 2 && Math.abs(errors[1]) < Math.abs(errors[0])
                ? errors[1]
                : errors[(errors.length - 1) / 2];
        long[] scatter = LongStream.of(errors)
                .map(error -> Math.abs(error - offset))
                .sorted()
                .toArray();
        long usualScatter = scatter[(scatter.length - 1) * (scatter.length < 10 ? 2 : 3) / 4];
        double meanLogError = LongStream.of(errors)
                .mapToDouble(error -> Math.log1p((double) Math.abs(error) / FINEST_NANOS))
                .average()
                .orElseThrow();
        return new Candidate(
                new TimestampModel(referencePoint, usesTsft, toleranceNanos + 3 * usualScatter),
                offset,
                usualScatter,
                meanLogError,
                LongStream.of(errors)
                        .filter(error -> Math.abs(error) <= toleranceNanos)
                        .count());
    }

    /** The clock's resolution, which is the greatest common divisor of the differences between timestamps. */
    private long tickNanos(List<ObservedFrame> frames) {
        long tick = frames.stream()
                .mapToLong(frame -> Math.abs(timestampOf(frame) - timestampOf(frames.get(0))))
                .reduce(0, ArithmeticUtils::gcd);
        // Few frames may share a divisor by chance, so then only a round one is believed.
        long round = FINEST_NANOS * (frames.size() > 50 ? 1 : frames.size() > 5 ? 5 : 100);
        return tick == 0 ? MOST_OFFSET_NANOS : tick % round == 0 ? Math.max(FINEST_NANOS, tick) : FINEST_NANOS;
    }

    private long timestampOf(ObservedFrame frame) {
        return usesTsft ? frame.tsftNanos : frame.timestampNanos;
    }
}
