package dev.fadewire.bridge.internal.serve;

import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.driver.Report;
import dev.fadewire.bridge.internal.scenario.ScenarioFile;
import dev.fadewire.emulator.internal.options.plan.Plan;
import java.io.IOException;
import java.util.List;

/** The captures and summaries of one run, which are checked before it starts. */
public interface RunOutputs {
    void add(ScenarioFile.Output output);

    /** Refuses a capture for a station that is not there. */
    void checkHeardBy(List<Plan> plans);

    List<CaptureRequest> captures();

    void writeSummaries(Report report) throws IOException;
}
