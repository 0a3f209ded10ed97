package dev.fadewire.analysis.internal.rare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.TrafficParser;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.Workload;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.simulation.SimulationListener;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorTest {
    /** A correct estimator misses by more than this for one seed in 100,000. */
    private static final double ERRORS = 4.5;

    private static final long MILLI = 1_000_000;

    @ParameterizedTest
    @CsvFileSource(resources = "/reference/md1-tail.csv", numLinesToSkip = 1)
    void theQueueOfPoissonArrivalsHasTheExactTail(double load, int frames, double probability) {
        assertAgrees(
                estimate(
                        link("poisson:load=" + load, "queue>=" + frames, "rate 10mbit"),
                        0.15,
                        null,
                        new ObservationWindow(
                                load > 0.5 ? 600 * MILLI : 60 * MILLI, load > 0.5 ? 2000 * MILLI : 1000 * MILLI)),
                probability);
    }

    /** A frame that finds 14 or more takes over 14 times its own 1.2 ms. */
    @ParameterizedTest
    @EnumSource(names = {"GLOBAL_STEP", "SINGLE_STEP"})
    void aDeadlineIsMissedAsOftenAsTheQueueSays(EstimationMethod method) {
        assertAgrees(
                estimate(link("poisson:load=0.4", "delay>36.8ms", "rate 10mbit delay 20ms"), 0.1, method, null),
                4.27235786e-10);
    }

    /** A bucket for 8 frames hides just so many of them, so this is the tail of a plain queue at 14. */
    @ParameterizedTest
    @ValueSource(strings = {"queue>=6", "delay>7.2ms"})
    void aTokenBucketMovesTheTailByItsBurst(String event) {
        assertAgrees(
                estimate(
                        link("poisson:load=0.4", event, "rate 10mbit,burst=12kB queue unlimited"),
                        0.15,
                        null,
                        new ObservationWindow(60 * MILLI, 1000 * MILLI)),
                4.27235786e-10);
    }

    /** The plain count puts the losses in the order of arrival, whenever the discipline has dropped them. */
    @ParameterizedTest
    @ValueSource(strings = {"aqm pie", "aqm fq-codel queue 8", "aqm fq-codel queue 8 mac dcf", "aqm codel mac dcf"})
    void lossBurstsAreCountedInTheOrderOfArrival(String options) {
        EstimationProblem problem = link("poisson:load=2.5", "burst>=10000", "rate 6mbit " + options);
        ImportanceFunction importance = ImportanceFunction.of(problem);
        List<Integer> samples = new ArrayList<>();
        importance.sampleInto(samples::add);
        problem.workload().start().runUntil(4000 * MILLI, plan -> importance);

        Map<Long, Boolean> isLostByArrival = new TreeMap<>();
        SimulationListener plain = new SimulationListener() {
            @Override
            public void scheduled(int port, SyntheticFrame frame, long dueNanos) {
                isLostByArrival.put(frame.offeredNanos(), false);
            }

            @Override
            public void lost(int port, SyntheticFrame frame, DropReason reason) {
                isLostByArrival.put(frame.offeredNanos(), true);
            }
        };
        problem.workload().start().runUntil(10_000 * MILLI, plan -> plain);
        List<Integer> runs = new ArrayList<>(List.of(0));
        isLostByArrival.values().forEach(isLost -> runs.add(isLost ? runs.get(runs.size() - 1) + 1 : 0));

        assertThat(samples).hasSizeGreaterThan(1000).contains(2).isEqualTo(runs.subList(1, 1 + samples.size()));
    }

    /** Frames take no time, so each meets one state: the product of the losses and the chain's steps of 1 ms. */
    @Test
    void aGilbertElliottBurstHasTheExactProbability() {
        double good = -Math.expm1(800 * Math.log1p(-1e-5));
        double bad = -Math.expm1(800 * Math.log1p(-2e-3));
        double badShare = 2.0 / 202;
        double forgotten = -Math.expm1(-(1.0 / 200 + 1.0 / 2));
        double[] lost = {(1 - badShare) * good, badShare * bad};
        for (int frame = 1; frame < 24; frame++) {
            double toBad = lost[0] * badShare * forgotten + lost[1] * (1 - (1 - badShare) * forgotten);
            lost = new double[] {(lost[0] + lost[1] - toBad) * good, toBad * bad};
        }

        assertThat(lost[0] + lost[1]).isBetween(1e-10, 1e-9);
        assertAgrees(
                estimate(
                        link(
                                "constant:rate=1000/s,bytes=100",
                                "burst>=24",
                                "channel gilbert-elliott:good=200ms,bad=2ms,ber-good=1e-5,ber-bad=2e-3"),
                        0.05,
                        null,
                        null),
                lost[0] + lost[1]);
    }

    @Test
    void sevenLostAttemptsInARowAreFoundByTheRetriesBetweenTwoLosses() {
        Plan plan = Plan.link("link", settings("mac dcf channel loss:p=5%"), settings("mac dcf"), List.of());

        assertAgrees(
                estimate(
                        problem(plan, "saturated", "burst>=1", 0),
                        0.1,
                        null,
                        new ObservationWindow(10 * MILLI, 100 * MILLI)),
                Math.pow(0.05, 7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"queue>=6", "delay>8ms", "burst>=1"})
    void splittingAgreesWithAPlainRunOnSharedAir(String event) {
        Plan plan = medium(4, "queue 6 channel gilbert-elliott:good=50ms,bad=1ms,ber-bad=1e-3");
        EstimationProblem problem = problem(plan, "poisson:load=0.5", event, 1, 2, 3);
        ObservationWindow window = new ObservationWindow(50 * MILLI, 300 * MILLI);
        Estimate.Point plain =
                estimate(problem, 0.15, EstimationMethod.PLAIN, window).event();
        Estimate split = estimate(problem, 0.15, EstimationMethod.GLOBAL_STEP, window);

        assertThat(split.design().thresholds()).isNotEmpty();
        assertThat(split.event().probability() / plain.probability())
                .isCloseTo(
                        1,
                        within(ERRORS
                                * Math.hypot(
                                        plain.relativeError(), split.event().relativeError())));
    }

    /** Both stand at random in a square of 100 m, and hear each other up to 62.75 m: 65.2% of all pairs do. */
    @Test
    void eachWindowDrawsThePlacesAnew() {
        Plan plan = medium(2, "position random:width=100m propagation log-distance:exponent=4 rate 6mbit");
        double range = Math.pow(10, (112 - 40.095) / 40) / 100;

        assertAgrees(
                estimate(
                        problem(plan, "constant:rate=10/s,bytes=100", "burst>=1", 1),
                        0.03,
                        null,
                        new ObservationWindow(0, 100 * MILLI)),
                1 - (Math.PI * range * range - 8 * Math.pow(range, 3) / 3 + Math.pow(range, 4) / 2));
    }

    /** The errors in units of the stated one are standard normal, so their squares have a chi-squared sum. */
    @ParameterizedTest
    @CsvSource({
        "GLOBAL_STEP, 0.4, 14, 4.27235786e-10",
        "SINGLE_STEP, 0.4, 14, 4.27235786e-10",
        "PLAIN, 0.8, 10, 0.0179350762"
    })
    void theErrorThatItStatesIsTheErrorThatItMakes(EstimationMethod method, double load, int frames, double exact) {
        int seeds = 100;
        ExperimentDesign design = estimate(
                        link("poisson:load=" + load, "queue>=" + frames, "rate 10mbit"),
                        0.5,
                        method,
                        new ObservationWindow(load > 0.5 ? 300 * MILLI : 60 * MILLI, 600 * MILLI))
                .design();
        // Split paths give so many hits that units of one window do, which keeps this quick.
        ExperimentDesign small = new ExperimentDesign(
                design.problem(),
                method,
                design.window(),
                method == EstimationMethod.PLAIN ? design.windows() : 1,
                design.stepsPerUnit(),
                design.thresholds().stream()
                        .map(each -> new ExperimentDesign.Threshold(each.importance(), each.splits(), 150))
                        .toList(),
                true);
        double[] errors = IntStream.range(0, seeds)
                .parallel()
                .mapToDouble(seed -> {
                    UnitStatistics totals = new UnitStatistics(small);
                    LongStream.range(0, 48).forEach(unit -> totals.add(small.run(48L * seed + unit, Long.MAX_VALUE)));
                    Estimate.Point event = totals.distribution().get(frames - 1);
                    return (event.probability() - exact) / (event.probability() * event.relativeError());
                })
                .toArray();
        ChiSquaredDistribution squares = new ChiSquaredDistribution(seeds);

        assertThat(StatUtils.sumSq(errors))
                .isBetween(squares.inverseCumulativeProbability(1e-5), squares.inverseCumulativeProbability(1 - 1e-5));
        assertThat(StatUtils.mean(errors)).isCloseTo(0, within(ERRORS / Math.sqrt(seeds)));
    }

    @Test
    void theResultDoesNotDependOnTheWorkers() {
        EstimationProblem problem = link("poisson:load=0.4", "queue>=7", "rate 10mbit");
        Estimator.Options wishes = new Estimator.Options(0.05, Long.MAX_VALUE / 2, Optional.empty(), Optional.empty());

        assertThat(Estimator.run(problem, wishes, Workers.onThreads(1), soFar -> {}))
                .isEqualTo(Estimator.run(problem, wishes, Workers.onThreads(5), soFar -> {}));
    }

    @Test
    void anEventThatNeverComesGetsABound() {
        Estimate estimate = estimate(link("constant:rate=1000/s", "burst>=3", "delay 1ms"), 0.05, null, null);

        assertThat(estimate.wasSeen()).isFalse();
        assertThat(estimate.upperBound()).isBetween(1e-9, 1e-6);
    }

    @Test
    void anEventThatCannotHappenIsRefused() {
        assertThatThrownBy(() -> link("poisson:load=0.5", "queue>=12", "rate 1mbit queue 10"))
                .hasMessageContaining("at most 11 frames");
        assertThatThrownBy(() -> link("poisson:load=1", "queue>=12", "rate 1mbit queue unlimited"))
                .hasMessageContaining("grows for ever");
        assertThatThrownBy(() -> estimate(link("constant:rate=1000/s", "delay>1ms", "outage on"), 0.05, null, null))
                .hasMessageContaining("no frame is delivered");
    }

    private static void assertAgrees(Estimate estimate, double exact) {
        assertThat(estimate.hasConverged()).isTrue();
        assertThat(estimate.event().probability() / exact)
                .isCloseTo(1, within(ERRORS * estimate.event().relativeError()));
    }

    private static Estimate estimate(
            EstimationProblem problem, double error, EstimationMethod method, ObservationWindow window) {
        return Estimator.run(
                problem,
                new Estimator.Options(
                        error, Long.MAX_VALUE / 2, Optional.ofNullable(method), Optional.ofNullable(window)),
                Workers.onThreads(2),
                soFar -> {});
    }

    private static EstimationProblem link(String traffic, String event, String options) {
        return problem(Plan.link("link", settings(options), Settings.DEFAULTS, List.of()), traffic, event, 0);
    }

    private static Plan medium(int stations, String options) {
        return new Plan(
                Plan.MEDIUM,
                IntStream.range(0, stations)
                        .mapToObj(i -> new Plan.Port("s" + i, settings(options)))
                        .toList(),
                List.of());
    }

    private static EstimationProblem problem(Plan plan, String traffic, String event, int... senders) {
        List<Flow> flows = IntStream.of(senders)
                .mapToObj(port -> new Flow(0, port, port == 0 ? 1 : 0, TrafficParser.parse(traffic)))
                .toList();
        return new EstimationProblem(
                new Workload(List.of(plan), flows),
                RareEvent.parse(event),
                IntStream.range(0, flows.size()).boxed().toList());
    }

    private static Settings settings(String keysAndValues) {
        String[] words = keysAndValues.split(" ", -1);
        return Settings.of(IntStream.range(0, words.length / 2)
                .boxed()
                .collect(Collectors.toMap(i -> words[2 * i], i -> words[2 * i + 1])));
    }
}
