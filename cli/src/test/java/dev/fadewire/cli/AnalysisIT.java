package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Browser;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** {@code fit} and {@code estimate}, and the pages of {@code --report}. */
class AnalysisIT {
    @TempDir
    Path directory;

    @Test
    void aProfileFromAnAirViewMakesALinkThatLosesAsMuch() throws IOException {
        Path air = directory.resolve("air.pcapng");
        Path profile = directory.resolve("link.yaml");
        String traffic = "simulate --traffic constant:rate=100/s,bytes=10 --seed 1 --json --duration ";
        Shell.fadewire(Shell.words(traffic + "1000s --channel gemodel:p=5%,r=20%"), "--capture", air)
                .ok();
        JsonNode fit = new ObjectMapper()
                .readTree(
                        Shell.fadewire("fit", air, "--save", profile, "--json").ok());
        JsonNode again = new ObjectMapper()
                .readTree(Shell.fadewire(Shell.words(traffic + "10000s"), "--profile", profile)
                        .ok());

        assertThat(fit.get("prr").asDouble()).isCloseTo(0.8, within(0.015));
        assertThat(fit.get("beta").asDouble()).isCloseTo(0.75, within(0.05));
        assertThat(fit.get("ttl_ms").asDouble()).isBetween(70.0, 100.0); // 0.75 to the 8th is 0.1
        assertThat(again.get("delivered").asDouble() / again.get("received").asDouble())
                .isCloseTo(fit.get("prr").asDouble(), within(0.01));
    }

    @Test
    void everyPageDrawsItsPlotsAsksForNothingAndShowsNamesAsText() throws IOException {
        Path trace = Files.writeString(directory.resolve("<img src=x><!--<script>"), "1101110011110001".repeat(200));
        Map<String, List<String>> commands = Map.of(
                "fit", List.of(trace.toString()),
                "curve", Shell.words("--channel dot11g --snr 15:20:1"),
                "simulate", Shell.words("--senders 2 --traffic saturated --duration 1s"),
                "estimate",
                        Shell.words(
                                "--rate 1mbit --traffic poisson:load={x} --sweep x=0.3,0.4 --event queue>=3 --seed 1"));
        ChromeDriver browser = Browser.open(directory);
        try {
            commands.forEach((command, arguments) -> {
                Path page = directory.resolve(command + ".html");
                String out =
                        Shell.fadewire(command, arguments, "--report", page).ok();
                browser.get(page.toUri().toString());

                assertThat(browser.findElements(By.tagName("canvas"))).hasSize(command.equals("fit") ? 3 : 2);
                assertThat(browser.findElement(By.id("facts")).getDomProperty("textContent"))
                        .isEqualTo(out);
                assertThat(browser.findElement(By.tagName("h1")).getText())
                        .contains(command.equals("fit") ? trace.toString() : command);
                assertThat((List<?>) browser.executeScript("return performance.getEntriesByType('resource')"))
                        .isEmpty();
            });
        } finally {
            browser.quit();
        }
    }

    @Test
    void aCutCaptureFromAPipeIsFittedAndCalledByItsName() {
        String pipeline =
                "\"$0\" simulate --traffic constant:rate=100/s --seed 1 --capture - 2>/dev/null | head -c 100000 | \"$0\" fit -";
        Shell.Result result = Shell.run("sh", "-c", pipeline, Shell.LAUNCHER);

        assertThat(result.ok()).contains("PRR    1.0000");
        assertThat(result.err()).contains("warning: -: the capture is cut off");
    }

    @Test
    void anEstimateThatRunsOutOfTimeSaysSo() throws IOException {
        Shell.Result result = Shell.fadewire(
                Shell.words(
                        "estimate --rate 1mbit --traffic poisson:load=0.5 --event queue>=2 --error 1e-7 --time-limit 3s --json"));
        JsonNode estimate = new ObjectMapper().readTree(result.ok());

        assertThat(result.err()).contains("the time limit passed");
        assertThat(estimate.get("converged").asBoolean()).isFalse();
        assertThat(estimate.at("/distribution/0/probability").asDouble()).isCloseTo(0.5, within(0.05));
    }
}
