package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * What a capture's timestamps mean. Each reading is tried on the frames that an ACK or CTS follows, and the one wins that
 * puts a SIFS between them.
 *
 * @param toleranceNanos how far a gap may be off through the clock alone
 */
record TimestampModel(Mark mark, boolean usesTsft, long toleranceNanos) {
    /** The standard allows a tenth of a slot. */
    private static final long ALLOWED_NANOS = 900;

    private static final long FINEST_NANOS = 1000;

    /** Readings are scored by the logarithms of their errors, so that one wild ACK does not decide. */
    private static final double CLEARLY_BETTER = 0.1;

    /** Answers that are all equally late or early show a fault of the MAC and not of the clock, if there are so many. Real cards' timers have offsets too, but less even ones. */
    static final int FEWEST_FOR_OFFSET = 3;

    private static final long MOST_OFFSET_NANOS = 100_000;

    /** The point of a frame that its timestamp marks. */
    enum Mark {
        START("start"),
        END("end"),
        START_IF_SENT("start-if-sent"),
        FIRST_BIT("first-bit");

        final String key;

        Mark(String key) {
            this.key = key;
        }
    }

    private record Trial(TimestampModel stamps, long offsetNanos, long scatterNanos, double miss, long onTime) {
        /** A station may send only a few of its capture's frames, and only those tell some readings apart. */
        boolean isBetterThan(Trial other) {
            return miss < other.miss - CLEARLY_BETTER
                    || (miss < other.miss && onTime > other.onTime && stamps.usesTsft == other.stamps.usesTsft);
        }
    }

    /** Nothing, if no reading fits. */
    static Optional<TimestampModel> infer(List<ObservedFrame> frames) {
        List<ObservedFrame[]> exchanges = IntStream.range(1, frames.size())
                .mapToObj(i -> new ObservedFrame[] {frames.get(i - 1), frames.get(i)})
                .filter(pair -> pair[1].isResponse()
                        && pair[0].asksFor(pair[1])
                        && pair[0].rate != null
                        && pair[1].rate != null)
                .toList();
        if (exchanges.isEmpty()) {
            return Optional.empty();
        }
        List<Trial> trials = new ArrayList<>();
        for (boolean usesTsft : frames.stream().allMatch(frame -> frame.tsftNanos != ObservedFrame.UNKNOWN)
                ? List.of(false, true)
                : List.of(false)) {
            long tickNanos = new TimestampModel(Mark.START, usesTsft, 0).tickNanos(frames);
            marksFor(frames)
                    .forEach(mark ->
                            trials.add(new TimestampModel(mark, usesTsft, tickNanos + ALLOWED_NANOS).tryOn(exchanges)));
        }
        Trial best = trials.stream()
                .reduce((first, second) -> second.isBetterThan(first) ? second : first)
                .orElseThrow();
        boolean isOffsetCredible = !best.stamps.usesTsft
                && exchanges.size() >= FEWEST_FOR_OFFSET
                && best.scatterNanos < FINEST_NANOS
                && best.offsetNanos >= -DcfOptions.SIFS_NANOS
                && best.offsetNanos <= MOST_OFFSET_NANOS;
        return Math.abs(best.offsetNanos) <= best.stamps.toleranceNanos || isOffsetCredible
                ? Optional.of(best.stamps)
                : Optional.empty();
    }

    /** Of readings that fit alike, the earlier wins. A capture that tells its own frames apart likely stamps them apart. */
    private static List<Mark> marksFor(List<ObservedFrame> frames) {
        boolean isMixed =
                frames.stream().map(frame -> frame.looksSent).distinct().count() > 1;
        return isMixed ? List.of(Mark.START, Mark.START_IF_SENT, Mark.END, Mark.FIRST_BIT) : List.of(Mark.values());
    }

    /** For a frame whose rate is known. */
    long startOf(ObservedFrame frame) {
        return stampOf(frame)
                - switch (mark) {
                    case START -> 0;
                    case END -> frame.airtimeNanos();
                    case START_IF_SENT -> frame.looksSent ? 0 : frame.airtimeNanos();
                    case FIRST_BIT -> requireNonNull(frame.rate).preambleNanos(frame.hasShortPreamble);
                };
    }

    /** Widens the tolerance by the scatter of the gaps. Their lower half shows it, since a few may be wrong for real. */
    private Trial tryOn(List<ObservedFrame[]> exchanges) {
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
        double miss = LongStream.of(errors)
                .mapToDouble(error -> Math.log1p((double) Math.abs(error) / FINEST_NANOS))
                .average()
                .orElseThrow();
        return new Trial(
                new TimestampModel(mark, usesTsft, toleranceNanos + 3 * usualScatter),
                offset,
                usualScatter,
                miss,
                LongStream.of(errors)
                        .filter(error -> Math.abs(error) <= toleranceNanos)
                        .count());
    }

    /** The step that all timestamps are multiples of. */
    private long tickNanos(List<ObservedFrame> frames) {
        long tick = frames.stream()
                .mapToLong(frame -> Math.abs(stampOf(frame) - stampOf(frames.get(0))))
                .reduce(0, ArithmeticUtils::gcd);
        // The fewer the frames, the rounder a step must be to be no accident.
        long round = FINEST_NANOS * (frames.size() > 50 ? 1 : frames.size() > 5 ? 5 : 100);
        return tick == 0 ? MOST_OFFSET_NANOS : tick % round == 0 ? Math.max(FINEST_NANOS, tick) : FINEST_NANOS;
    }

    private long stampOf(ObservedFrame frame) {
        return usesTsft ? frame.tsftNanos : frame.stampNanos;
    }
}
