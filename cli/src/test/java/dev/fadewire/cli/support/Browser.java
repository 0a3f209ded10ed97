package dev.fadewire.cli.support;

import java.io.File;
import java.nio.file.Path;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium. */
public final class Browser {
    private Browser() {}

    public static ChromeDriver open(Path directory) {
        Needs.program("chromium", "chromedriver");
        ChromeOptions options = new ChromeOptions()
                .setBinary(Shell.run("sh", "-c", "command -v chromium").ok().strip())
                .addArguments(
                        Shell.words(
                                "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"))
                .addArguments("--user-data-dir=" + directory.resolve("profile"));
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox"); // it does not start as root otherwise
        }
        File driver =
                new File(Shell.run("sh", "-c", "command -v chromedriver").ok().strip());
        return new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
    }
}
