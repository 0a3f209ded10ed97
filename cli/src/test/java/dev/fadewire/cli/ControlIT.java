package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scenarios, ctl and the API. */
class ControlIT {
    @TempDir
    Path directory;

    @Test
    void ctlChangesALinkWithoutLosingOrReorderingAndTheRecordingRunsAgain() throws IOException {
        Path recording = directory.resolve("again.yaml");
        try (Peer a = new Peer();
                Peer b = new Peer();
                Running link = Running.fadewire(
                        "link", a.endpoint(), b.endpoint(), "--delay", "4s", "--seed", 3, "--record", recording)) {
            List<Object> ctl = List.of("ctl", "--pid", link.pid());
            a.aimAt(link, 0).send(Frames.numbered(1, 60));
            String settings = Shell.fadewire(ctl, "set", "--forward-netem", "delay 1ms duplicate 100%")
                    .ok();
            Shell.fadewire(ctl, "set", "--delay", "9s", "--rate", "fast").assertRefused("--rate");
            Shell.fadewire(ctl, "set", "--delay", "9s", "--link", "lnk").assertRefused("Did you mean 'link'?");
            a.send(Frames.numbered(2, 60));

            assertThat(List.of(b.receive(), b.receive(), b.receive()))
                    .extracting(Frames::numberOf)
                    .containsExactly(1, 2, 2);
            assertThat(settings).contains("forward 1ms; reverse 4s", "queue      1000");
            assertThat(Shell.fadewire(ctl, "show").ok()).startsWith(settings).containsPattern("delivered +3");
            assertThat(Shell.fadewire("ctl").ok()).contains(link.pid() + "  udp:");
            link.stop().ok();
        }

        assertThat(recording)
                .content()
                .containsPattern("- at: [\\d.]+s\\n  forward-delay: 1ms")
                .contains("seed: '3'")
                .doesNotContain("9s\n  delay");
        Path summary = directory.resolve("summary.json");
        Files.writeString(recording, Files.readString(recording).replaceFirst("at: .*", "at: 0.1s"));
        Shell.fadewire("run", recording, "--duration", "0.3s", "--summary", summary)
                .ok();
        assertThat(Frames.summary(summary)
                        .at("/links/0/forward/options/duplicate")
                        .asText())
                .isEqualTo("100%");
    }

    @Test
    void aScenarioAtAllLimitsAtOnceLoadsIn512Megabytes() throws IOException {
        StringBuilder text = new StringBuilder("links:\n");
        IntStream.range(0, 1000)
                .forEach(i -> text.append("  l%d: {a: 'udp:0', b: 'udp:0', delay: %dus}\n".formatted(i, i)));
        text.append("stations:\n");
        IntStream.range(0, 10_000)
                .forEach(i -> text.append("  s%d: {endpoint: 'udp:0', position: '%d,0'}\n".formatted(i, i)));
        text.append("timeline:\n");
        for (int i = 0; text.length() < (2 << 20) - 100; i++) {
            String whom = i % 8 == 0 ? "link: l" + i / 8 % 1000 + ", " : i % 8 == 1 ? "station: s" + i / 8 + ", " : "";
            text.append("- {at: %ds, over: 10s, %sdelay: %dus}\n".formatted(7 * i, whom, i));
        }
        Path file = Files.writeString(directory.resolve("big.yaml"), text);

        assertThat(Shell.run("env", "FADEWIRE_JAVA_OPTS=-Xmx512m", Shell.LAUNCHER, "run", file, "--check")
                        .ok()
                        .lines()
                        .filter(line -> line.startsWith("- at:"))
                        .count())
                .isEqualTo(text.toString()
                        .lines()
                        .filter(line -> line.startsWith("- "))
                        .count());
    }

    @Test
    void aNewNetemLineOrProfileReplacesTheOldOneAndCapturesAreCountedLive() throws IOException {
        Path profile = Files.writeString(directory.resolve("p.yaml"), "forward-delay: 10ms\n");
        try (Peer a = new Peer();
                Peer b = new Peer();
                Running link = Running.fadewire(
                        "link",
                        a.endpoint(),
                        b.endpoint(),
                        "--netem",
                        "delay 5ms rate 50kbit",
                        "--queue",
                        7,
                        "--capture",
                        directory.resolve("air.pcapng"))) {
            List<Object> ctl = List.of("ctl", "--pid", link.pid());
            a.aimAt(link, 0).send(Frames.numbered(1, 60));

            assertThat(Shell.fadewire(ctl, "set", "--reverse-netem", "loss 1%").ok())
                    .contains("forward 50000bit; reverse unlimited", "forward 5ms; reverse 0ms");
            assertThat(Shell.fadewire(ctl, "set", "--profile", profile).ok())
                    .contains("rate       unlimited", "forward 10ms; reverse 0ms", "channel    none", "queue      7");
            assertThat(Shell.fadewire(ctl, "scenario").ok())
                    .contains("reverse-rate: unlimited", "reverse-channel: none");
            assertThat(new ObjectMapper()
                            .readTree(Shell.fadewire(ctl, "show", "--json").ok())
                            .at("/captures/0")
                            .toString())
                    .contains("air.pcapng", "\"written\":1,\"dropped\":0");
        }
    }

    @Test
    void aTimelineActsAtItsVeryNanosecondInLockstep() throws IOException {
        Path scenario = Files.writeString(directory.resolve("s.yaml"), """
                clock: lockstep
                links:
                  up: {a: 'sim:0', b: 'sim:0', delay: 10ms}
                timeline:
                  - {at: 1s, for: 1s, outage: on}
                  - {at: 3s, over: 1s, delay: 2ms}
                """);
        try (Running run = Running.fadewire("run", scenario);
                Talker both = Talker.join(InProcess.portIn(run.err(), 0), "one", "up.a", "up.b")) {
            Shell.fadewire("ctl", "set", "--pid", run.pid(), "--delay", "0").assertRefused("unrepeatable");
            List<Long> arrivals = new ArrayList<>();
            for (long time : new long[] {999_999_999, 1_500_000_000, 2_000_000_000, 3_500_000_000L, Talker.NEVER}) {
                Talker.Heard heard = both.advance(time).next();
                for (; heard.type() == Talker.FRAME; heard = both.advance(time).next()) {
                    arrivals.add(heard.time());
                    assertThat(both.expect(Talker.GRANT).time())
                            .as("the least delay on the timeline")
                            .isEqualTo(heard.time() + 2_000_000);
                }
                if (heard.type() == Talker.GRANT) {
                    both.frame(time, 0, Frames.numbered(1, 60));
                }
            }

            assertThat(arrivals).containsExactly(1_009_999_999L, 2_010_000_000L, 3_506_000_000L);
            assertThat(run.await().ok()).containsPattern("outage +1");
        }
    }

    @Test
    void theExampleScenarioChecksWithoutPrivilegeAndRuns() throws IOException {
        Path example = Shell.ROOT.resolve("examples/scenarios/walk-away.yaml");
        Needs.program("ping");
        try (Host a = new Host();
                Host b = new Host()) {
            assertThat(Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "run", "--check", example)
                            .ok())
                    .contains("over: 30s");
            Path own = Files.writeString(
                    directory.resolve("own.yaml"),
                    Files.readString(example).replace("@a,", "@" + a + ",").replace("@b,", "@" + b + ","));
            try (Running run = Running.fadewire("run", own)) {
                a.run(Shell.words("ping -c 1 192.0.2.2")).ok();
                run.stop().ok();
            }
        }
    }

    @Test
    void theWebPortTakesNoStrangersAndTheSocketIsItsOwners() throws IOException {
        Needs.program("curl");
        Path runDirectory = directory.resolve("run");
        try (Running link = Running.start(
                        "env",
                        "FADEWIRE_RUN_DIR=" + runDirectory,
                        Shell.LAUNCHER,
                        Shell.words("link udp:0 udp:0 --web 0"))
                .awaitText("ready")) {
            String[] addressAndToken = link.err()
                    .lines()
                    .findFirst()
                    .orElseThrow()
                    .replace("dashboard ", "")
                    .split("/#token=", -1);
            String base = addressAndToken[0];
            List<String> change = List.of("-X", "PATCH", "-d", "{\"delay\": \"7ms\"}", base + "/v1/links/link");
            List<String> token = List.of("-H", "Authorization: Bearer " + addressAndToken[1]);
            Path socket = runDirectory.resolve(link.pid() + ".ctl");

            assertThat(curl(change)).endsWith("401");
            assertThat(curl(change, token, "-H", "Origin: http://localhost:1")).endsWith("403");
            assertThat(curl("-H", "Host: rebound.test", base + "/v1/status")).endsWith("403");
            assertThat(curl(token, "-X", "PATCH", "-d", "{\"delay\": \"7ms\", \"queue\": -1}", base + "/v1/links"))
                    .contains("out of range")
                    .endsWith("400");
            assertThat(curl("--unix-socket", socket, "http://localhost/v1/status"))
                    .endsWith("200")
                    .doesNotContain("7ms");
            assertThat(curl(change, token)).contains("\"delay\" : \"7ms\"").endsWith("200");
            assertThat(curl(base + "/metrics"))
                    .contains("fadewire_lost_frames_total{link=\"link\",direction=\"forward\",reason=\"channel\"} 0\n");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket)))
                    .isEqualTo("rw-------");
            link.awaitText("no frame has come in 5 seconds").stop().ok();
            assertThat(runDirectory).isEmptyDirectory();
        }
    }

    @Test
    void aTerminalGetsAStatusLine() {
        Needs.program("script");

        assertThat(Shell.run("script", "-qec", "'" + Shell.LAUNCHER + "' link udp:0 udp:0 --duration 1.5s", "/dev/null")
                        .ok())
                .contains("1s  A>B 0.00 Mbit/s 0.0% lost");
    }

    private static String curl(Object... arguments) {
        return Shell.run(Shell.words("curl -s --noproxy * -w %{http_code}"), Arrays.asList(arguments))
                .ok();
    }
}
