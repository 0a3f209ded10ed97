package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.fadewire.cli.manual.Page;
import dev.fadewire.cli.manual.Reader;
import dev.fadewire.cli.manual.ShownOutput;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The manual's commands print what its pages show, and its links lead somewhere. -Dmanual.page=NAME follows one page. */
class ManualIT {
    /** All ns-3 programs are built in one folder. */
    private static final Object NS3_BUILD = new Object();

    /** Pages mostly wait, so several run at once. Too many would make their live links late. */
    private static final Semaphore READERS = new Semaphore(3, true);

    @TempDir
    Path directory;

    @TestFactory
    @Execution(ExecutionMode.CONCURRENT)
    Stream<DynamicTest> theCommandsPrintWhatThePagesShow() throws IOException {
        String wanted = System.getProperty("manual.page");
        List<Page> pages = Page.all().stream()
                .filter(page ->
                        page.hasCommands() && (wanted == null || page.name().equals(wanted)))
                .toList();
        assertThat(pages).as("pages with commands, named %s", wanted).isNotEmpty();
        return pages.stream()
                .map(page -> dynamicTest(page.name(), () -> {
                    if (page.runs("ns3")) {
                        Needs.ns3();
                        synchronized (NS3_BUILD) {
                            follow(page);
                        }
                    } else {
                        follow(page);
                    }
                }));
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Page page : Page.all()) {
            for (String link : page.links()) {
                String[] parts = link.split("#", 2);
                Path file = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
                if (!Files.exists(file)
                        || (parts.length == 2 && !Page.read(file).anchors().contains(parts[1]))) {
                    broken.add(page.name() + ": " + link);
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    @Test
    void theReadmeLinksToEveryPageOfTheManual() throws IOException {
        assertThat(Page.read(Shell.ROOT.resolve("README.md")).links())
                .containsAll(Page.all().stream()
                        .map(page -> Shell.ROOT.relativize(page.file()).toString())
                        .filter(path -> path.startsWith("docs/"))
                        .toList());
    }

    @Test
    void onlyWhatAPageLeavesOpenMayDiffer() {
        ShownOutput gaps = new ShownOutput(List.of("took ... s", "...", "lost  3"), false);
        ShownOutput varying = new ShownOutput(List.of("lost  3"), true);

        assertThat(gaps.matches("took 1.5 s\none\ntwo\nlost  3\n")).isTrue();
        assertThat(gaps.matches("took 1.5 s\nlost  4\n")).isFalse();
        assertThat(varying.matches("lost 12\n")).isTrue();
        assertThat(varying.matches("sent 12\n")).isFalse();
        assertThat(varying.matches("lost 12\nfadewire: warning: a bypass\n")).isFalse();
    }

    @Test
    void aPageThatIsWrongFails() {
        Needs.root();
        assertFails("```console\n$ echo new\nold\n```\n", "It printed:");
        assertFails("```console\n$ false\n```\n", "exit status");
        assertFails("```sh\ntrue\n```\n", "say why they are not run");
        assertFails("<!-- not run -->\n```console\n$ true\n```\n", "is unknown");
    }

    private void assertFails(String markdown, String message) {
        assertThatThrownBy(() -> follow(Page.read(Files.writeString(directory.resolve("page.md"), markdown))))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(message);
    }

    private void follow(Page page) throws IOException {
        Needs.root();
        Needs.program(Stream.of("curl", "iperf3", "jq", "ping", "python3", "tshark")
                .filter(page::runs)
                .toArray(String[]::new));
        READERS.acquireUninterruptibly();
        try (Reader reader = new Reader(Files.createTempDirectory(directory, ""))) {
            reader.follow(page);
        } finally {
            READERS.release();
        }
    }
}
