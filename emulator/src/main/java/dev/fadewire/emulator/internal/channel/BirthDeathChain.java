package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A continuous-time Markov chain that moves only between neighbouring states. It is immutable, so the copies of a
 * channel share it.
 *
 * <p>To cross a long gap without visiting each stay, it keeps the transition matrices for 1, 2, 4, ... leaps, where a leap
 * is the shortest mean stay. Once a matrix no longer depends on the first state, all longer gaps end in the stationary
 * distribution.
 */
final class BirthDeathChain {
    private static final int TAYLOR_TERMS = 20;
    private static final double CONVERGED = 1e-14;

    private static volatile @Nullable BirthDeathChain latest;

    private final List<ChainState> states;
    private final double[] stationary;
    private final double[] bers;
    private final double[] meanStayNanos;
    private final double[] upProbabilities;
    private final double leapNanos;
    private final List<double[][]> transitionMatrices = new ArrayList<>();

    /** A medium starts one model for many pairs of stations, so the latest chain is kept. */
    static BirthDeathChain of(List<ChainState> states) {
        BirthDeathChain chain = latest;
        if (chain == null || !chain.states.equals(states)) {
            chain = new BirthDeathChain(states);
            latest = chain;
        }
        return chain;
    }

    private BirthDeathChain(List<ChainState> states) {
        this.states = states;

        stationary = states.stream().mapToDouble(ChainState::probability).toArray();
        bers = states.stream().mapToDouble(ChainState::ber).toArray();
        meanStayNanos =
                states.stream().mapToDouble(state -> 1e9 / leaveRate(state)).toArray();
        upProbabilities = states.stream()
                .mapToDouble(state -> state.upPerSecond() / leaveRate(state))
                .toArray();
        leapNanos = Arrays.stream(meanStayNanos).min().orElseThrow();
        double[][] matrix = oneLeap(states);
        while (transitionMatrices.size() < Long.SIZE - 1 && !hasConverged(matrix)) {
            transitionMatrices.add(matrix);
            matrix = normalised(new Array2DRowRealMatrix(matrix).power(2));
        }
    }

    String label(int state) {
        return states.get(state).label();
    }

    double ber(int state) {
        return bers[state];
    }

    int size() {
        return stationary.length;
    }

    double leapNanos() {
        return leapNanos;
    }

    int drawStationary(RandomGenerator random) {
        return RandomStream.pick(stationary, random);
    }

    double drawStayNanos(int state, RandomGenerator random) {
        return meanStayNanos[state] * random.nextExponential();
    }

    int drawNeighbour(int state, RandomGenerator random) {
        return random.nextDouble() < upProbabilities[state] ? state + 1 : state - 1;
    }

    /** Draws the state after this number of leaps, with at most one draw for each bit of the number. */
    int drawAfter(long leaps, int state, RandomGenerator random) {
        if (leaps >>> transitionMatrices.size() != 0) {
            return drawStationary(random);
        }
        int reached = state;
        for (long rest = leaps; rest != 0; rest &= rest - 1) {
            reached = RandomStream.pick(transitionMatrices.get(Long.numberOfTrailingZeros(rest))[reached], random);
        }
        return reached;
    }

    /**
     * Computes the transition matrix of one leap by uniformisation, as a Poisson number of steps with mean 1. No term
     * is negative, so no precision is lost to cancellation.
     */
    private double[][] oneLeap(List<ChainState> states) {
        int size = states.size();
        RealMatrix step = MatrixUtils.createRealMatrix(size, size);
        for (int k = 0; k < size; k++) {
            double leaves = leapNanos / meanStayNanos[k];
            step.setEntry(k, k, 1 - leaves);
            step.addToEntry(k, Math.min(k + 1, size - 1), states.get(k).upPerSecond() * leapNanos / 1e9);
            step.addToEntry(k, Math.max(k - 1, 0), states.get(k).downPerSecond() * leapNanos / 1e9);
        }
        RealMatrix term = MatrixUtils.createRealIdentityMatrix(size);
        RealMatrix sum = term;
        for (int steps = 1; steps <= TAYLOR_TERMS; steps++) {
            term = term.multiply(step).scalarMultiply(1.0 / steps);
            sum = sum.add(term);
        }
        return normalised(sum);
    }

    private static double[][] normalised(RealMatrix matrix) {
        return Stream.of(matrix.getData())
                .map(row -> MathArrays.normalizeArray(row, 1))
                .toArray(double[][]::new);
    }

    /** Compares only the first and the last row, since they are the last to converge. */
    private static boolean hasConverged(double[][] matrix) {
        return MathArrays.distanceInf(matrix[0], matrix[matrix.length - 1]) < CONVERGED;
    }

    private static double leaveRate(ChainState state) {
        return state.downPerSecond() + state.upPerSecond();
    }
}
