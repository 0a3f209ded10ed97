package dev.fadewire.cli.internal.report;

import dev.fadewire.analysis.internal.rare.Estimate;
import dev.fadewire.analysis.internal.rare.EstimationMethod;
import dev.fadewire.analysis.internal.rare.ExperimentDesign;
import dev.fadewire.analysis.internal.rare.RareEvent;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What {@code estimate} prints: one answer, or one for each point of a sweep. */
public record EstimateReport(List<Answer> answers) implements CommandResult {
    private static final int VERSION = 1;

    /**
     * One estimate.
     *
     * @param point the values that a sweep has put in
     */
    public record Answer(Map<String, String> point, Estimate estimate, double seconds) {
        String label() {
            return point.entrySet().stream()
                    .map(value -> value.getKey() + "=" + value.getValue())
                    .collect(Collectors.joining(" "));
        }
    }

    /** The probability with its error, or the bound. */
    public static String headline(Estimate estimate) {
        String event = "P(" + estimate.design().problem().event() + ")";
        return estimate.wasSeen()
                ? String.format(
                        Locale.ROOT,
                        "%s = %.3e +- %.1f%%",
                        event,
                        estimate.event().probability(),
                        100 * estimate.event().relativeError())
                : String.format(
                        Locale.ROOT,
                        "%s < %.1e: %s",
                        event,
                        estimate.upperBound(),
                        estimate.design().reachesEvent()
                                ? "it did not happen within the time limit"
                                : "it never happened, and may be impossible");
    }

    @Override
    public String text() {
        StringBuilder text = new StringBuilder();
        for (Answer answer : answers) {
            Estimate estimate = answer.estimate;
            ExperimentDesign design = estimate.design();
            text.append(answer.point.isEmpty() ? "" : Printable.of(answer.label()) + ": ")
                    .append(headline(estimate))
                    .append('\n');
            text.append(String.format(
                    Locale.ROOT,
                    "  %s%s; %,d frames in %.1f s, with seed %d\n",
                    design.method().key(),
                    design.thresholds().isEmpty()
                            ? ""
                            : " in " + (design.thresholds().size() + 1) + " steps",
                    estimate.frames(),
                    answer.seconds,
                    design.problem().workload().seed()));
            text.append(String.format(
                    Locale.ROOT,
                    "  %,d windows of %.3g s, each after %.3g s of warm-up\n",
                    (long) estimate.units() * design.windows(),
                    (double) design.window().lengthNanos() / 1e9,
                    (double) design.window().warmUpNanos() / 1e9));
            if (estimate.wasSeen() && design.method() != EstimationMethod.PLAIN) {
                text.append(String.format(
                        Locale.ROOT, "  a plain run would need at least %.1e frames\n", estimate.plainFrames()));
            }
        }
        return text.toString();
    }

    @Override
    public void writeJson(OutputStream out) throws IOException {
        Json.write(out, json -> {
            json.writeNumberField("version", VERSION);
            Json.fields(
                    json,
                    answers.get(0).point.isEmpty()
                            ? toJson(answers.get(0))
                            : Json.object(
                                    "points",
                                    answers.stream().map(EstimateReport::toJson).toList()));
        });
    }

    @Override
    public Page page() {
        Page page = new Page("fadewire estimate", text());
        RareEvent.Kind kind = answers.get(0).estimate.design().problem().event().kind();
        String axis = switch (kind) {
            case QUEUE -> "frames on the link at an arrival, at least";
            case DELAY -> "delay in ms, more than";
            case BURST -> "losses in a row, at least";
        };
        Page.Chart tail = page.chart("The tail, within two standard errors", axis, "probability", true);
        Page.Chart errors = page.chart("Its relative error", axis, "%", false);
        for (Answer answer : answers) {
            String label = answer.point.isEmpty() ? "estimate" : answer.label();
            tail.add(label, Page.Style.LINE, curve(answer, Estimate.Point::probability));
            for (int errorsAway : List.of(-2, 2)) {
                tail.add(
                        errorsAway < 0 ? "low" : "high",
                        Page.Style.BOUND,
                        curve(answer, point -> point.probability() * (1 + errorsAway * point.relativeError())));
            }
            errors.add(label, Page.Style.LINE, curve(answer, point -> 100 * point.relativeError()));
        }
        return page;
    }

    private static Map<Double, Double> curve(Answer answer, ToDoubleFunction<Estimate.Point> height) {
        Map<Double, Double> curve = new TreeMap<>();
        answer.estimate.distribution().forEach(point -> curve.put(point.value(), height.applyAsDouble(point)));
        return curve;
    }

    private static Map<String, Object> toJson(Answer answer) {
        Estimate estimate = answer.estimate;
        ExperimentDesign design = estimate.design();
        return Json.object(
                "event", design.problem().event().toString(),
                "sweep", answer.point,
                "probability", estimate.wasSeen() ? estimate.event().probability() : Double.NaN,
                "relative_error", estimate.event().relativeError(),
                "upper_bound", estimate.wasSeen() ? Double.NaN : estimate.upperBound(),
                "converged", estimate.hasConverged(),
                "message", headline(estimate),
                "method", design.method().key(),
                "thresholds", design.thresholds().size(),
                "seed", design.problem().workload().seed(),
                "frames", estimate.frames(),
                "plain_frames", estimate.plainFrames(),
                "seconds", answer.seconds,
                "windows", (long) estimate.units() * design.windows(),
                "window_s", (double) design.window().lengthNanos() / 1e9,
                "warm_up_s", (double) design.window().warmUpNanos() / 1e9,
                "distribution",
                        estimate.distribution().stream()
                                .filter(point -> point.probability() > 0)
                                .map(point -> Json.object(
                                        "value",
                                        point.value(),
                                        "probability",
                                        point.probability(),
                                        "relative_error",
                                        point.relativeError(),
                                        "correlation",
                                        point.correlation()))
                                .toList());
    }
}
