package dev.fadewire.cli.internal.report;

import dev.fadewire.analysis.internal.fit.Fit;
import dev.fadewire.analysis.internal.fit.RunLengths;
import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What {@code fit} prints.
 *
 * @param flows all that the capture has, by their numbers for {@code --flow}
 */
public record FitReport(String name, Fit fit, List<Trace> flows) implements CommandResult {
    private static final int VERSION = 1;
    private static final int LONGEST_LISTED = 10;
    private static final int MOST_FLOWS_LISTED = 10;

    /** Runs longer than this are listed only if they have enough samples, or one long run would fill the JSON. */
    private static final int LONGEST_SPARSE_RUN = 1000;

    private static final int FEWEST_PLOTTED = 20;

    @Override
    public String text() {
        StringBuilder text = new StringBuilder();
        RunLengths runs = fit.runs();
        text.append(Printable.of(fit.trace().reading()) + "\n");
        text.append(format("PRR    %.4f\n", runs.prr()));
        text.append(
                fit.beta().isPresent()
                        ? format("beta   %.3f\n", fit.beta().getAsDouble())
                        : "beta   none: " + whyNoBeta() + "\n");
        text.append(format("TTL    %.4g ms%s\n", fit.ttlNanos() / 1e6, ttlRemark()));
        text.append("losses " + describe(runs.lengths(-1)) + "\n\n   run   samples      CPDF\n");
        runs.cpdf(Double.POSITIVE_INFINITY, LONGEST_LISTED)
                .forEach(
                        point -> text.append(format("%6d%10d%10.4f\n", point.first(), point.samples(), point.share())));
        text.append(format("\n%-16s%8s%8s%10s\n", "model", "PRR", "beta", "distance"));
        for (Fit.Validation validation : fit.trials()) {
            String parameters = validation.model().parameters().entrySet().stream()
                    .map(each -> format("%s=%.4g", each.getKey(), each.getValue()))
                    .collect(Collectors.joining(" "));
            text.append(format(
                    "%-16s%8.4f%8s%10.4f  %s\n",
                    validation.model().name(),
                    validation.runs().prr(),
                    validation.beta().isPresent()
                            ? format("%.3f", validation.beta().getAsDouble())
                            : "-",
                    validation.distance(),
                    parameters));
        }
        text.append(fit.best()
                        .map(best -> "best   " + best)
                        .orElse("The trace is too short to tell which model matches best.")
                + "\nnetem  " + fit.netem() + "\n");
        if (flows.size() > 1) {
            text.append("\n--flow    frames   arrived\n");
            IntStream.range(0, Math.min(MOST_FLOWS_LISTED, flows.size()))
                    .forEach(i -> text.append(format(
                            "%6d%10d%10d  %s\n",
                            i + 1,
                            flows.get(i).frames(),
                            flows.get(i).arrived().cardinality(),
                            flows.get(i).origin())));
            text.append(
                    flows.size() > MOST_FLOWS_LISTED
                            ? "and " + (flows.size() - MOST_FLOWS_LISTED) + " more, which --json lists\n"
                            : "");
        }
        return text.toString();
    }

    @Override
    public void writeJson(OutputStream out) throws IOException {
        RunLengths runs = fit.runs();
        Map<String, Object> fields = Json.object(
                "version",
                VERSION,
                "source",
                fit.trace().origin(),
                "reading",
                fit.trace().reading(),
                "frames",
                runs.frames(),
                "received",
                fit.trace().arrived().cardinality(),
                "prr",
                runs.prr(),
                "beta",
                fit.beta().orElse(Double.NaN),
                "ttl_ms",
                fit.ttlNanos() / 1e6,
                "ttl_measured",
                fit.isTtlMeasured(),
                "ttl_frames",
                fit.ttlFrames().isPresent() ? (Object) fit.ttlFrames().getAsInt() : Double.NaN,
                "interval_ms",
                fit.trace().spacingNanos() / 1e6,
                "cpdf",
                runs.cpdf(RunLengths.SAMPLES_FOR_BETA, LONGEST_SPARSE_RUN).stream()
                        .map(point -> Json.object(
                                "n", point.first(), "probability", point.share(), "samples", point.samples()))
                        .toList(),
                "burst_lengths",
                Json.object("lost", runs.lengths(-1), "received", runs.lengths(1)),
                "models",
                fit.trials().stream().map(FitReport::toJson).toList(),
                "best",
                fit.best().<Object>map(best -> best).orElse(Double.NaN),
                "netem",
                fit.netem(),
                "notes",
                notes(),
                "flows",
                flows.stream()
                        .map(flow -> Json.object(
                                "name",
                                flow.origin(),
                                "frames",
                                flow.frames(),
                                "received",
                                flow.arrived().cardinality()))
                        .toList());
        Json.write(out, json -> Json.fields(json, fields));
    }

    @Override
    public Page page() {
        Page page = new Page("fadewire fit " + name, text());
        Map<Integer, Double> measured = cpdfOf(fit.runs());
        Page.Chart cpdf = page.chart(
                        "CPDF: success after a run",
                        "run: losses below 0, successes above",
                        "share of successes",
                        false)
                .add("measured", Page.Style.POINTS, measured);
        for (Fit.Validation validation : fit.trials()) {
            Map<Integer, Double> fitted = cpdfOf(validation.runs());
            fitted.keySet().retainAll(measured.keySet());
            cpdf.add(validation.model().name(), Page.Style.LINE, fitted);
        }
        for (int sign : List.of(-1, 1)) {
            NavigableMap<Integer, Double> own = tailOf(fit.runs().lengths(sign));
            Page.Chart lengths = page.chart(
                            sign < 0 ? "Bursts of losses" : "Runs of successes",
                            "frames",
                            "share at least so long",
                            true)
                    .add("measured", Page.Style.POINTS, own);
            fit.trials()
                    .forEach(validation -> lengths.add(
                            validation.model().name(),
                            Page.Style.LINE,
                            tailOf(validation.runs().lengths(sign)).headMap(own.isEmpty() ? 0 : own.lastKey(), true)));
        }
        return page;
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>(fit.trace().doubts());
        if (fit.beta().isEmpty()) {
            notes.add("there is no beta: " + whyNoBeta());
        }
        if (fit.best().isEmpty()) {
            notes.add("the trace is too short to tell which model matches best");
        }
        return notes;
    }

    private String whyNoBeta() {
        double prr = fit.runs().prr();
        return prr == 0 || prr == 1
                ? (prr == 1 ? "no" : "every") + " frame was lost"
                : "the trace is too short, since no run has " + RunLengths.SAMPLES_FOR_BETA + " samples";
    }

    private String ttlRemark() {
        if (fit.ttlFrames().isEmpty()) {
            return ", the default: the trace does not show it";
        }
        return fit.isTtlMeasured()
                ? ""
                : ", the default: it is " + fit.ttlFrames().getAsInt()
                        + " frames, and --interval would give their spacing";
    }

    private static String describe(NavigableMap<Integer, Long> lengths) {
        long bursts = lengths.values().stream().mapToLong(count -> count).sum();
        double frames = lengths.entrySet().stream()
                .mapToDouble(each -> (double) each.getKey() * each.getValue())
                .sum();
        return bursts == 0
                ? "in no whole burst"
                : format(
                        "in %d bursts of %.2f frames on average, and %d at most",
                        bursts, frames / (double) bursts, lengths.lastKey());
    }

    private static Map<String, Object> toJson(Fit.Validation validation) {
        return Json.object(
                "name",
                validation.model().name(),
                "parameters",
                validation.model().parameters(),
                "options",
                LinkSettings.both(validation.model().options()).toKeys(),
                "prr",
                validation.runs().prr(),
                "beta",
                validation.beta().orElse(Double.NaN),
                "distance",
                validation.distance(),
                "matches",
                validation.matches());
    }

    private static Map<Integer, Double> cpdfOf(RunLengths runs) {
        Map<Integer, Double> shares = new TreeMap<>();
        runs.cpdf(FEWEST_PLOTTED).forEach(point -> shares.put(point.first(), point.share()));
        return shares;
    }

    private static NavigableMap<Integer, Double> tailOf(NavigableMap<Integer, Long> lengths) {
        NavigableMap<Integer, Double> tail = new TreeMap<>();
        double all = lengths.values().stream().mapToDouble(count -> count).sum();
        lengths.descendingMap()
                .forEach((length, count) -> tail.put(
                        length,
                        count / all + (tail.isEmpty() ? 0 : tail.firstEntry().getValue())));
        return tail;
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
