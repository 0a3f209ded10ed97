package dev.fadewire.cli;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.capture.Captures;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.bridge.internal.scenario.DirectionPrefix;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.bridge.internal.serve.RunOutputs;
import dev.fadewire.cli.internal.report.ReportJson;
import dev.fadewire.cli.internal.report.ReportText;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.FileRights;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The files that a run will write. They are checked before it starts, so that no two are the same and none overwrites
 * an input.
 */
final class Outputs implements RunOutputs {
    private static final Pattern HEARD_BY = Pattern.compile("(?i),\\s*heard-by\\s*=([^,]+)");

    private record Claim(String role, String file) {}

    private record Summary(String file, List<Direction> directions, FileRights rights) {}

    private final List<Claim> claims = new ArrayList<>();
    private final List<CaptureRequest> captures = new ArrayList<>();
    private final List<Summary> summaries = new ArrayList<>();

    /** The content of a file that is written in one go. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    static void writeWhole(String name, Content content) throws IOException {
        try (OutputFile file = OutputFile.open(name)) {
            content.writeTo(Channels.newOutputStream(file.channel()));
            file.commit();
        } catch (IOException e) {
            throw new IOException("cannot write " + name + ": " + Failures.reason(e), e);
        }
    }

    @Override
    public void add(ScenarioFile.Output output) {
        output.rights().during(() -> {
            addAsPermitted(output);
            return this;
        });
    }

    private void addAsPermitted(ScenarioFile.Output output) {
        List<Direction> directions = DirectionPrefix.of(output.key()).directions();
        String text = output.text();
        if (output.key().endsWith("summary")) {
            claimForLater(output.place(), text);
            summaries.add(new Summary(text, directions, output.rights()));
        } else {
            Matcher heardBy = HEARD_BY.matcher(text);
            String station = heardBy.find() ? heardBy.group(1).strip() : "";
            String where = heardBy.replaceFirst("");
            captures.add(new CaptureRequest(
                    where,
                    Flag.read(output.place() + " " + where, where, Captures::parse),
                    directions,
                    output.link(),
                    station));
            Captures.fileOf(where).ifPresent(file -> claim(output.place(), file));
        }
    }

    /** Whether it goes to a file, and so needs no live run. */
    static boolean isFile(ScenarioFile.Output output) {
        return Captures.fileOf(output.text()).isPresent();
    }

    @Override
    public void checkHeardBy(List<Plan> plans) {
        List<String> stations =
                plans.stream().flatMap(plan -> plan.stationNames().stream()).toList();
        for (CaptureRequest capture : captures) {
            if (!capture.heardBy().isEmpty() && !stations.contains(capture.heardBy())) {
                throw Choices.unknown("station", capture.heardBy(), stations).at("heard-by");
            }
        }
    }

    /** Reserves a file that is written at exit, and checks now that it can be written. */
    void claimForLater(String role, String file) {
        claim(role, file);
        try {
            OutputFile.check(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reserves standard output for this role, so that the counters go to standard error. */
    void leaveStandardOutputTo(String role) {
        claim(role, OutputFile.STANDARD_OUTPUT);
    }

    /** Keeps later outputs from overwriting an input, which may be named more than once. */
    void protect(String role, String file) {
        claims.add(new Claim(role, file));
    }

    /** Reserves a file for one role. */
    void claim(String role, String file) {
        if (file.isEmpty()) {
            throw new InputException(role + " is empty. Name a file.");
        }
        for (Claim other : claims) {
            if (!file.equals("/dev/null") && OutputFile.isSame(pathOf(file), pathOf(other.file()))) {
                throw new InputException(
                        role + " and " + other.role() + " are the same file, " + file + ". Give each its own.");
            }
        }
        claims.add(new Claim(role, file));
        for (CaptureRequest capture : captures) {
            for (Claim claim : claims) {
                if (Captures.rotatesInto(capture.name(), claim.file())) {
                    throw new InputException(
                            capture.name() + " would rotate into " + claim.file() + ". Give each its own name.");
                }
            }
        }
    }

    private static String pathOf(String file) {
        return file.equals(OutputFile.STANDARD_OUTPUT) ? "/dev/stdout" : file;
    }

    @Override
    public List<CaptureRequest> captures() {
        return List.copyOf(captures);
    }

    /** Returns the stream for readable results: standard output, or standard error if data goes to standard output. */
    PrintStream results() {
        boolean isTaken = claims.stream().anyMatch(claim -> pathOf(claim.file()).equals("/dev/stdout"));
        return isTaken ? System.err : System.out;
    }

    /** Prints the counters of these directions, and writes the summaries. */
    void report(Report report, List<Direction> directions) throws IOException {
        results().print(ReportText.of(report, directions));
        writeSummaries(report);
    }

    @Override
    public void writeSummaries(Report report) throws IOException {
        for (Summary summary : summaries) {
            summary.rights().during(() -> {
                writeWhole(summary.file(), out -> ReportJson.write(report, summary.directions(), out));
                return this;
            });
        }
    }
}
