package dev.fadewire.analysis.internal.fit;

import java.util.Comparator;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Maximises a likelihood without derivatives. */
final class MaximumLikelihood {
    private static final int MOST_EVALUATIONS = 3000;

    /** In log-likelihood, where 0.5 is one standard error. */
    private static final double CLOSE_ENOUGH = 1e-3;

    private MaximumLikelihood() {}

    /** The best of the searches from these starts, whose first steps have this size. */
    static double[] of(MultivariateFunction logLikelihood, double step, double[]... starts) {
        return Stream.of(starts)
                .map(start -> from(logLikelihood, step, start))
                .max(Comparator.comparingDouble(PointValuePair::getValue))
                .orElseThrow()
                .getPoint();
    }

    static double logit(double probability) {
        double inside = Math.max(1e-9, Math.min(1 - 1e-9, probability));
        return Math.log(inside / (1 - inside));
    }

    static double logistic(double logit) {
        return 1 / (1 + Math.exp(-logit));
    }

    private static PointValuePair from(MultivariateFunction logLikelihood, double step, double[] start) {
        return new SimplexOptimizer(new SimpleValueChecker(0, CLOSE_ENOUGH, MOST_EVALUATIONS))
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(logLikelihood),
                        GoalType.MAXIMIZE,
                        new InitialGuess(start),
                        new NelderMeadSimplex(start.length, step));
    }
}
