package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.InputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Unwraps a list of sequence numbers into positions in a trace. A number that is lower than the one before may be
 * reordered, may have wrapped, or may start a new run. The timestamps and the following numbers decide which.
 */
final class SequenceUnwrapper {
    /** A number at most this far behind the highest one may be reordered or a duplicate. */
    static final int MAX_REORDERING = 128;

    /** A larger jump in the numbers is refused unless the timestamps confirm it. */
    private static final int LONGEST_GAP = 1_000_000;

    private static final int MOST_UNLISTED = 20_000_000;
    /** A new run is expected to show one of its first this many numbers. */
    private static final int FIRST_NUMBERS = 16;

    private static final int REPEATS_OF_A_NEW_RUN = 3;

    /**
     * How a sender numbers its frames.
     *
     * @param modulus the value at which the numbers would wrap
     * @param isModulusSure whether they certainly wrap there, so that a long silence may hide a wrap
     * @param first the number that a run starts with, if that is known
     */
    record Counting(long modulus, boolean isModulusSure, OptionalLong first, Optional<FormatHints.BackwardJump> fall) {}

    private final long[] numbers;
    private final double[] seconds;
    private final Counting counting;
    private final double secondsPerNumber;
    private final int[] positions;
    private final BitSet sentOnly;
    private final BitSet taken = new BitSet();
    private final BitSet awaited = new BitSet();
    private final BitSet runStarts = new BitSet();
    /** The row with the highest place so far. */
    private int top;

    /**
     * Computes the position of every row.
     *
     * @param seconds the time of each row, which is not finite if it is unknown
     * @param sentOnly the rows that show only that a frame was sent, so that a later row may have the same number
     */
    SequenceUnwrapper(long[] numbers, double[] seconds, BitSet sentOnly, Counting counting) {
        this.sentOnly = sentOnly;
        this.numbers = numbers;
        this.seconds = seconds;
        this.counting = counting;
        secondsPerNumber = secondsPerNumber();
        positions = new int[numbers.length];
        take(0);
        for (int row = 1; row < numbers.length; row++) {
            long step = stepTo(row);
            checkUnlisted(positions[top] + step - row);
            positions[row] = (int) (positions[top] + step);
            take(row);
            top = step > 0 ? row : top;
        }
        int lowest = IntStream.of(positions).min().orElse(0);
        Arrays.setAll(positions, row -> positions[row] - lowest);
    }

    /**
     * Derives positions from the arrival times of periodic frames, or returns nothing if the times are not periodic. At
     * least a quarter of the gaps must be a single period.
     */
    static Optional<int[]> byTimes(double[] times) {
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .toArray();
        if (gaps.length == 0 || DoubleStream.of(gaps).anyMatch(gap -> !(gap >= 0) || Double.isInfinite(gap))) {
            return Optional.empty();
        }
        double shortest = StatUtils.percentile(gaps, 25);
        double spacing = DoubleStream.of(gaps)
                .filter(gap -> gap < 1.5 * shortest)
                .average()
                .orElse(Double.NaN);
        long steady = DoubleStream.of(gaps)
                .map(gap -> gap / spacing)
                .filter(slots -> slots > 0.5 && Math.abs(slots - Math.rint(slots)) < 0.3)
                .count();
        if (10 * steady < 9L * gaps.length
                || (times[gaps.length] - times[0]) / spacing > times.length + MOST_UNLISTED) {
            return Optional.empty();
        }
        int[] positions = new int[times.length];
        for (int row = 1; row < times.length; row++) {
            positions[row] = positions[row - 1] + (int) Math.round(gaps[row - 1] / spacing);
        }
        return Optional.of(positions);
    }

    static void checkUnlisted(long frames) {
        if (frames > MOST_UNLISTED) {
            throw new InputException("it counts " + frames + " frames that it does not list, and the limit is "
                    + MOST_UNLISTED + ". Check its sequence numbers and its summary, or give a part of it.");
        }
    }

    /** The position of each row, counted from 0. */
    int[] all() {
        return positions;
    }

    /** The rows at which the sender restarted its numbering. */
    BitSet runStarts() {
        return runStarts;
    }

    long highestNumber() {
        return numbers[top];
    }

    private void take(int row) {
        int position = Math.max(0, positions[row]);
        taken.set(position, taken.get(position) || !sentOnly.get(row));
        awaited.set(position, !taken.get(position));
    }

    /** How many positions a row lies after the highest one so far. */
    private long stepTo(int row) {
        long modulus = counting.modulus;
        long step = numbers[row] - numbers[top];
        long reordering = Math.min(MAX_REORDERING, modulus / 4);
        long wrapped = Math.floorMod(step, modulus);
        double due = (seconds[row] - seconds[top]) / secondsPerNumber;
        long byTimes = wrapped
                + modulus
                        * Math.max(
                                0, Math.round(Math.min(Integer.MAX_VALUE, due - (double) wrapped) / (double) modulus));
        boolean isConfirmedByTime =
                Math.abs(due - (double) byTimes) <= 2 + Math.min((double) byTimes, (double) modulus) / 4;
        if (isConfirmedByTime
                && !isHinted(FormatHints.BackwardJump.RESTART)
                && (step < -reordering || byTimes == step || counting.isModulusSure)) {
            return byTimes;
        }
        if (step >= 0) {
            return modulus - step <= reordering && positions[top] > numbers[top]
                    ? step - modulus
                    : plausible(step, row);
        }
        boolean isAwaited =
                !sentOnly.get(row) && positions[top] + step >= 0 && awaited.get((int) (positions[top] + step));
        if ((step >= -reordering || isAwaited) && !startsOver(row)) {
            return step;
        }
        boolean isEarly = numbers[row] <= Math.min(numbers[0], 1) + FIRST_NUMBERS || numbers[row] == numbers[0];
        boolean isTooSoon = due < (double) wrapped / 2;
        if (isHinted(FormatHints.BackwardJump.WRAP)
                || (counting.fall.isEmpty()
                        && wrapped <= modulus / 8
                        && !(isEarly && isTooSoon && wrapped > reordering))) {
            return plausible(wrapped, row);
        }
        if (counting.fall.isEmpty() && !isEarly && !isTooSoon && step < -reordering) {
            throw new InputException("the numbers fall from " + numbers[top] + " to " + numbers[row]
                    + ". Either they wrapped while " + (wrapped - 1)
                    + " frames were lost, or a new run starts there. Say which: --numbers wrap or --numbers restart.");
        }
        runStarts.set(row);
        return 1 + (isEarly ? Math.max(0, numbers[row] - counting.first.orElse(numbers[row])) : 0);
    }

    private boolean isHinted(FormatHints.BackwardJump fall) {
        return counting.fall.equals(Optional.of(fall));
    }

    /** Whether the rows from here on repeat earlier numbers, starting near the first one, as a new run would. */
    private boolean startsOver(int row) {
        int repeats = 0;
        long latest = numbers[row] - 1;
        for (int next = row;
                next < Math.min(numbers.length, row + 2 * MAX_REORDERING) && numbers[next] <= numbers[top];
                next++) {
            if (!sentOnly.get(next) && numbers[next] > latest) {
                latest = numbers[next];
                repeats += taken.get((int) Math.max(0, positions[top] + latest - numbers[top])) ? 1 : 0;
            }
        }
        return repeats >= REPEATS_OF_A_NEW_RUN
                && (counting.fall.isPresent() || numbers[row] <= numbers[0] + FIRST_NUMBERS);
    }

    private long plausible(long step, int row) {
        if (step > LONGEST_GAP) {
            throw new InputException("the number " + numbers[row] + " skips over " + LONGEST_GAP
                    + " frames. Check that these are sequence numbers, and correct that one.");
        }
        return step;
    }

    /** The mean time between consecutive numbers, leaving out the sender's pauses. */
    private double secondsPerNumber() {
        double[] gaps = IntStream.range(1, numbers.length)
                .filter(row -> numbers[row] == numbers[row - 1] + 1)
                .mapToDouble(row -> seconds[row] - seconds[row - 1])
                .filter(Double::isFinite)
                .toArray();
        double pause = gaps.length == 0 ? 0 : 1.5 + 10 * StatUtils.percentile(gaps, 50);
        double mean = DoubleStream.of(gaps)
                .filter(gap -> Math.abs(gap) < pause)
                .average()
                .orElse(0);
        return mean > 0 ? mean : Double.NaN;
    }
}
