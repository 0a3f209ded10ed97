package dev.fadewire.analysis.internal.trace;

import dev.fadewire.emulator.internal.text.InputException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Where a list of numbered frames stands in its trace. A number that falls is late, has wrapped, or starts a new run, and
 * the times and the numbers after it tell which.
 */
final class SequenceUnwrapper {
    /** A number that lies at most so far behind the highest may be late, or a duplicate. */
    static final int MOST_DISORDER = 128;

    /** Unless times bear it out. */
    private static final int LONGEST_GAP = 1_000_000;

    private static final int MOST_UNLISTED = 20_000_000;
    /** A new run shows a number among its first so many. */
    private static final int FIRST_NUMBERS = 16;

    private static final int REPEATS_OF_A_NEW_RUN = 3;

    /**
     * How a sender counts.
     *
     * @param modulus where its numbers would wrap
     * @param isModulusSure whether they must, so that a long silence may hide a wrap
     * @param first the number that it starts a run with, if that is known
     */
    record Counting(long modulus, boolean isModulusSure, OptionalLong first, Optional<FormatHints.BackwardJump> fall) {}

    private final long[] numbers;
    private final double[] seconds;
    private final Counting counting;
    private final double secondsPerNumber;
    private final int[] places;
    private final BitSet notices;
    private final BitSet taken = new BitSet();
    private final BitSet awaited = new BitSet();
    private final BitSet runStarts = new BitSet();
    /** The row with the highest place so far. */
    private int top;

    /**
     * Places all rows.
     *
     * @param seconds a time for each number, which is not finite where it is unknown
     * @param notices the rows that only tell that a frame was sent, so that its number may come once more
     */
    SequenceUnwrapper(long[] numbers, double[] seconds, BitSet notices, Counting counting) {
        this.notices = notices;
        this.numbers = numbers;
        this.seconds = seconds;
        this.counting = counting;
        secondsPerNumber = secondsPerNumber();
        places = new int[numbers.length];
        take(0);
        for (int row = 1; row < numbers.length; row++) {
            long step = stepTo(row);
            checkUnlisted(places[top] + step - row);
            places[row] = (int) (places[top] + step);
            take(row);
            top = step > 0 ? row : top;
        }
        int lowest = IntStream.of(places).min().orElse(0);
        Arrays.setAll(places, row -> places[row] - lowest);
    }

    /** Of times at equal gaps, of which a quarter at least follow a frame that arrived. Nothing if they are not such. */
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
        int[] places = new int[times.length];
        for (int row = 1; row < times.length; row++) {
            places[row] = places[row - 1] + (int) Math.round(gaps[row - 1] / spacing);
        }
        return Optional.of(places);
    }

    static void checkUnlisted(long frames) {
        if (frames > MOST_UNLISTED) {
            throw new InputException("it counts " + frames + " frames that it does not list, and the limit is "
                    + MOST_UNLISTED + ". Check its sequence numbers and its summary, or give a part of it.");
        }
    }

    /** For each row, from 0. */
    int[] all() {
        return places;
    }

    /** The rows with which the sender has started anew. */
    BitSet runStarts() {
        return runStarts;
    }

    long highestNumber() {
        return numbers[top];
    }

    private void take(int row) {
        int place = Math.max(0, places[row]);
        taken.set(place, taken.get(place) || !notices.get(row));
        awaited.set(place, !taken.get(place));
    }

    /** How many places a row lies after the highest so far. */
    private long stepTo(int row) {
        long modulus = counting.modulus;
        long step = numbers[row] - numbers[top];
        long disorder = Math.min(MOST_DISORDER, modulus / 4);
        long wrapped = Math.floorMod(step, modulus);
        double due = (seconds[row] - seconds[top]) / secondsPerNumber;
        long byTimes = wrapped
                + modulus
                        * Math.max(
                                0, Math.round(Math.min(Integer.MAX_VALUE, due - (double) wrapped) / (double) modulus));
        boolean isBorneOut = Math.abs(due - (double) byTimes) <= 2 + Math.min((double) byTimes, (double) modulus) / 4;
        if (isBorneOut
                && !isHinted(FormatHints.BackwardJump.RESTART)
                && (step < -disorder || byTimes == step || counting.isModulusSure)) {
            return byTimes;
        }
        if (step >= 0) {
            return modulus - step <= disorder && places[top] > numbers[top] ? step - modulus : plausible(step, row);
        }
        boolean isAwaited = !notices.get(row) && places[top] + step >= 0 && awaited.get((int) (places[top] + step));
        if ((step >= -disorder || isAwaited) && !startsOver(row)) {
            return step;
        }
        boolean isEarly = numbers[row] <= Math.min(numbers[0], 1) + FIRST_NUMBERS || numbers[row] == numbers[0];
        boolean isTooSoon = due < (double) wrapped / 2;
        if (isHinted(FormatHints.BackwardJump.WRAP)
                || (counting.fall.isEmpty()
                        && wrapped <= modulus / 8
                        && !(isEarly && isTooSoon && wrapped > disorder))) {
            return plausible(wrapped, row);
        }
        if (counting.fall.isEmpty() && !isEarly && !isTooSoon && step < -disorder) {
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

    /** Whether the rows from here on go once more through numbers that were there, from near the first. */
    private boolean startsOver(int row) {
        int repeats = 0;
        long latest = numbers[row] - 1;
        for (int next = row;
                next < Math.min(numbers.length, row + 2 * MOST_DISORDER) && numbers[next] <= numbers[top];
                next++) {
            if (!notices.get(next) && numbers[next] > latest) {
                latest = numbers[next];
                repeats += taken.get((int) Math.max(0, places[top] + latest - numbers[top])) ? 1 : 0;
            }
        }
        return repeats >= REPEATS_OF_A_NEW_RUN
                && (counting.fall.isPresent() || numbers[row] <= numbers[0] + FIRST_NUMBERS);
    }

    private long plausible(long step, int row) {
        if (step > LONGEST_GAP) {
            throw new InputException("the number " + numbers[row] + " skips over " + LONGEST_GAP
                    + " frames. Check that these are sequence numbers, and mend that one.");
        }
        return step;
    }

    /** From the steps to the very next number, without pauses. */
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
