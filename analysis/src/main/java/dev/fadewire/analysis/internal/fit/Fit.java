package dev.fadewire.analysis.internal.fit;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.channel.ErrorSampler;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A trace's burstiness, and three models that were fitted to it and then validated by simulation.
 *
 * @param ttlFrames the lag at which the trace's frames are nearly independent, if the trace is long enough to show it
 * @param best the name of the best model, or nothing if the trace is too short to choose one
 */
public record Fit(
        Trace trace,
        RunLengths runs,
        OptionalDouble beta,
        OptionalInt ttlFrames,
        List<Validation> trials,
        Optional<String> best) {
    public static final String DISCRETE = "discrete";
    public static final String ERF = "erf";
    public static final String GILBERT_ELLIOTT = "gilbert-elliott";

    /** The interval between frames that is assumed for a trace without times. It is the one that the paper uses. */
    private static final double USUAL_SPACING_NANOS = 10e6;

    private static final double INDEPENDENT_BETA = 0.1;
    private static final int FEWEST_FRAMES_TO_TELL = 1000;
    private static final int MIN_SIMULATED_FRAMES = 500_000;
    private static final int MAX_SIMULATED_FRAMES = 4_000_000;

    /** A model matches if its distance is at most this multiple of what sampling error alone would give. */
    private static final double MATCH_FACTOR = 1.5;

    /**
     * How the simulation of a model compares with the trace.
     *
     * @param distance the root mean square difference between the two CPDFs, weighted by the trace's frames
     * @param matches whether sampling error explains that difference
     */
    public record Validation(
            FittedModel model, RunLengths runs, OptionalDouble beta, double distance, boolean matches) {}

    public static Fit of(Trace trace) {
        RunLengths runs = new RunLengths(trace);
        OptionalDouble beta = runs.beta(RunLengths.SAMPLES_FOR_BETA);
        OptionalInt ttlFrames = ttlOf(trace, beta);
        double spacingNanos = Double.isNaN(trace.spacingNanos()) ? USUAL_SPACING_NANOS : trace.spacingNanos();
        BpaFits bpas = new BpaFits(runs, spacingNanos, ttlNanos(trace, ttlFrames));
        // The models are ordered by their number of parameters, so that the simplest one that matches is chosen.
        List<Validation> trials = Stream.<Supplier<FittedModel>>of(
                        bpas::erf, () -> GilbertElliottFit.of(trace, runs), bpas::discrete)
                .parallel()
                .map(fit -> validate(fit.get(), runs, spacingNanos))
                .toList();
        Optional<Validation> best = trials.stream()
                .filter(Validation::matches)
                .findFirst()
                .or(() -> trials.stream().min(Comparator.comparingDouble(Validation::distance)));
        return new Fit(
                trace,
                runs,
                beta,
                ttlFrames,
                trials,
                best.filter(trial -> beta.isPresent() && trace.frames() >= FEWEST_FRAMES_TO_TELL)
                        .map(trial -> trial.model.name()));
    }

    /** The measured TTL, or BPA's default if the trace does not show one. */
    public double ttlNanos() {
        return ttlNanos(trace, ttlFrames);
    }

    public boolean isTtlMeasured() {
        return ttlFrames.isPresent() && !Double.isNaN(trace.spacingNanos());
    }

    public FittedModel model(String name) {
        return trials.stream()
                .map(Validation::model)
                .filter(model -> model.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The fitted Gilbert-Elliott model as arguments for {@code tc netem}. */
    public String netem() {
        return model(GILBERT_ELLIOTT).parameters().values().stream()
                .map(share -> FittedModel.text(100 * share) + "%")
                .collect(Collectors.joining(" ", "loss gemodel ", ""));
    }

    /** Simulates evenly spaced frames on a channel with these options, and returns which of them arrived. */
    public static Trace play(Settings options, int frames, double spacingNanos) {
        ErrorSampler judge = new ErrorSampler(
                options.get(Setting.CHANNEL), options.get(Setting.BPA), RandomStream.of(options.get(Setting.SEED)));
        Frame frame = new SyntheticFrame(0, 1500, MacHeader.UNREADABLE, 0);
        Transmission transmission = new Transmission();
        BitSet arrived = new BitSet(frames);
        for (int i = 0; i < frames; i++) {
            transmission.begin(frame, (long) (i * spacingNanos), 0, 0);
            judge.decide(transmission);
            if (transmission.fate() == Fate.INTACT) {
                arrived.set(i);
            }
        }
        return new Trace(arrived, frames, spacingNanos, "a model");
    }

    private static double ttlNanos(Trace trace, OptionalInt ttlFrames) {
        return ttlFrames.isEmpty() || Double.isNaN(trace.spacingNanos())
                ? (double) BpaCurve.DEFAULT_TTL_NANOS
                : ttlFrames.getAsInt() * trace.spacingNanos();
    }

    private static OptionalInt ttlOf(Trace trace, OptionalDouble wholeBeta) {
        for (int step = 1; ; step += 1 + step / 50) {
            OptionalDouble beta =
                    step == 1 ? wholeBeta : new RunLengths(trace.thinned(step)).beta(RunLengths.SAMPLES_FOR_BETA);
            if (beta.isEmpty() || Math.abs(beta.getAsDouble()) < INDEPENDENT_BETA) {
                return beta.isEmpty() ? OptionalInt.empty() : OptionalInt.of(step);
            }
        }
    }

    private static Validation validate(FittedModel model, RunLengths measured, double spacingNanos) {
        RunLengths simulated = new RunLengths(play(
                model.options(),
                (int) Math.max(MIN_SIMULATED_FRAMES, Math.min(MAX_SIMULATED_FRAMES, 4L * measured.frames())),
                spacingNanos));
        double squares = 0;
        double byChance = 0;
        for (int sign : List.of(-1, 1)) {
            for (RunLengths.Point point : measured.pooled(sign, RunLengths.SAMPLES_FOR_BETA, Integer.MAX_VALUE / 2)) {
                RunLengths.Point other = simulated.between(sign, Math.abs(point.first()), Math.abs(point.last()));
                double share = other.samples() == 0 ? simulated.prr() : other.share();
                squares += (double) point.samples() * Math.pow(point.share() - share, 2);
                byChance += point.share()
                        * (1 - point.share())
                        * (1
                                + (double) point.samples()
                                        / (double) Math.max(point.samples() / 10, Math.max(1, other.samples())));
            }
        }
        OptionalDouble beta =
                simulated.beta((double) RunLengths.SAMPLES_FOR_BETA * simulated.frames() / measured.frames());
        return new Validation(
                model,
                simulated,
                beta,
                Math.sqrt(squares / measured.frames()),
                squares <= MATCH_FACTOR * MATCH_FACTOR * byChance);
    }
}
