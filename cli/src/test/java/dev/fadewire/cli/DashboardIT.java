package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Browser;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;

/** The page in headless Chromium. */
class DashboardIT {
    private static final String NAME = "<img src=x onerror=alert(1)> \"caf\u00e9\"";

    @TempDir
    Path directory;

    @Test
    void drawsTrafficShowsNamesAsTextAndChangesTheLink() throws IOException {
        Needs.program("chromium", "chromedriver");
        try (Peer a = new Peer();
                Peer b = new Peer()) {
            Path scenario = Files.writeString(
                    directory.resolve("s.yaml"),
                    "links: {'" + NAME + "': {a: '" + a.endpoint() + "', b: '" + b.endpoint()
                            + "', channel: 'wifi:standard=n,mcs=0,snr=60dB,fading=rayleigh,speed=1.4'}}");
            try (Running run = Running.fadewire("run", scenario, "--web", 0)) {
                String address = run.err().lines().findFirst().orElseThrow().replace("dashboard ", "");
                a.aimAt(run, 0);
                ChromeDriver browser = Browser.open(directory);
                try {
                    browser.get(address);
                    Shell.await(
                            "throughput in the chart",
                            () -> a.reaches(b, Frames.numbered(1, 1000))
                                    && Boolean.TRUE.equals(
                                            browser.executeScript("return (plots[0].data[1] ?? []).some(v => v > 0)")));

                    Shell.await(
                            "a fade in its chart",
                            () -> Boolean.TRUE.equals(browser.executeScript(
                                    "return fadePlot.data[1].some(v => v < -8) && fadePlot.data[1].some(v => v > 1)")));
                    assertThat(browser.findElement(By.id("link")).getText()).isEqualTo(NAME);
                    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
                    apply(browser, "20", "has no unit");
                    apply(browser, "20ms", "Applied");
                    assertThat(Shell.fadewire("ctl", "show", "--pid", run.pid()).ok())
                            .contains("forward 20ms; reverse 0ms");
                    assertThat((List<?>) browser.executeScript(
                                    "return performance.getEntriesByType('resource').map(r => r.name)"))
                            .isNotEmpty()
                            .allMatch(url -> address.startsWith(url.toString().replaceFirst("(:\\d+/).*", "$1")));
                } finally {
                    browser.quit();
                }
            }
        }
    }

    @Test
    void mapsStationsAndMovesOne() throws IOException {
        Needs.program("chromium", "chromedriver");
        Path scenario = Files.writeString(directory.resolve("s.yaml"), """
            propagation: log-distance:exponent=4
            stations:
              middle: {endpoint: 'udp:0'}
              left: {endpoint: 'udp:0', position: [-40, 0]}
              right: {endpoint: 'udp:0', position: [40, 0]}
            """);
        try (Running run = Running.fadewire("run", scenario, "--web", 0)) {
            ChromeDriver browser = Browser.open(directory);
            try {
                browser.get(run.err().lines().findFirst().orElseThrow().replace("dashboard ", ""));
                Shell.await(
                        "two paths, each both ways",
                        () -> browser.findElements(By.cssSelector("#map line")).size() == 4);
                browser.executeScript("document.querySelectorAll('#map circle')[2].onclick()");
                browser.findElement(By.name("position")).sendKeys(Keys.chord(Keys.CONTROL, "a"), "10,0");
                browser.findElement(By.tagName("button")).click();

                Shell.await(
                        "a third path",
                        () -> browser.findElements(By.cssSelector("#map line")).size() == 6);
                assertThat(Shell.fadewire("ctl", "scenario", "--pid", run.pid()).ok())
                        .contains("station: right", "position: 10,0");
            } finally {
                browser.quit();
            }
        }
    }

    private static void apply(ChromeDriver browser, String delay, String answer) {
        browser.findElement(By.name("forward-delay")).sendKeys(Keys.chord(Keys.CONTROL, "a"), delay);
        browser.findElement(By.tagName("button")).click();
        Shell.await(answer, () -> browser.findElement(By.id("answer")).getText().contains(answer));
    }
}
