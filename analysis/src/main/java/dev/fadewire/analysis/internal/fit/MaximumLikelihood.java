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

/** Maximises a log-likelihood with the Nelder-Mead method, which needs no derivatives. */
final class MaximumLikelihood {
    private static final int MOST_EVALUATIONS = 3000;

    /** The search ends when the log-likelihood improves by less. For scale, one standard error changes it by 0.5. */
    private static final double TOLERANCE = 1e-3;

    private MaximumLikelihood() {}

    /** Searches from each starting point with this initial step size, and returns the best parameters found. */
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
        return new SimplexOptimizer(new SimpleValueChecker(0, TOLERANCE, MOST_EVALUATIONS))
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(logLikelihood),
                        GoalType.MAXIMIZE,
                        new InitialGuess(start),
                        new NelderMeadSimplex(start.length, step));
    }
}
