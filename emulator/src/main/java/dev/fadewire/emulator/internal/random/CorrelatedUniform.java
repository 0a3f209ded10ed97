package dev.fadewire.emulator.internal.random;

/**
 * Uniform draws, each of which repeats the one before with some probability. Whatever is made from them keeps its
 * distribution, and gets exactly that probability as its lag-one correlation.
 */
public final class CorrelatedUniform {
    private RandomStream random;
    private double last = Double.NaN;

    public CorrelatedUniform(RandomStream random) {
        this.random = random;
    }

    public double next(double correlation) {
        if (correlation == 0 || Double.isNaN(last) || random.nextDouble() >= correlation) {
            last = random.nextDouble();
        }
        return last;
    }

    /** A draw that has nothing to do with the others. */
    public double fresh() {
        return random.nextDouble();
    }

    public boolean happens(Chance chance) {
        return chance.probability() > 0 && next(chance.correlation()) < chance.probability();
    }

    public CorrelatedUniform copy() {
        CorrelatedUniform copy = new CorrelatedUniform(random.copy());
        copy.last = last;
        return copy;
    }

    public void reseed(RandomStream newRandom) {
        random = newRandom;
    }
}
