package dev.fadewire.bridge.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.options.plan.TimelinePlayer;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.simulation.Flow;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFileTest {
    private static final String LINK = "links:\n  wifi: {a: 'udp:0', b: 'udp:0'}\n";
    private static final String FULL = """
            # a comment
            version: 1
            delay: 5ms
            links:
              wifi: &usual
                a: udp:0
                b: sim:0,token=secret
                profile: slow-4g
                netem: delay 9ms loss 1%
                forward-channel: dot11g:snr=25dB
              Other one:
                <<: *usual
                b: udp:0
            timeline:
              - {at: 10s, for: 2s, link: wifi, outage: on}
              - at: 20s
                over: 30s
                forward-channel: dot11g:snr=10dB
            """;

    @TempDir
    Path directory;

    @Test
    void laterSourcesOfOptionsGoOverEarlierOnes() throws IOException {
        assertThat(read(FULL).links())
                .hasSize(2)
                .allSatisfy(link -> assertThat(link.options().toKeys())
                        .containsEntry("delay", "9ms")
                        .containsEntry("forward-rate", "750kbit")
                        .containsEntry("forward-channel", "dot11g:snr=25dB")
                        .containsEntry("reverse-channel", "loss:p=1%"));
    }

    @Test
    void stepsAreUndoneAndRampsGoEvenly() throws IOException {
        ScenarioSpec scenario = read(FULL);
        Map<Long, String> forward = changesOf(scenario.plans().get(0)).stream()
                .filter(change -> change.port() == 0)
                .collect(Collectors.toMap(
                        change -> change.timeNanos() / 1_000_000,
                        change -> change.options().text(Setting.OUTAGE) + " "
                                + change.options().text(Setting.CHANNEL)));

        assertThat(forward)
                .hasSize(1002)
                .containsEntry(10_000L, "on dot11g:snr=25dB")
                .containsEntry(12_000L, "off dot11g:snr=25dB")
                .containsEntry(35_000L, "off dot11g:snr=17.5dB")
                .containsEntry(50_000L, "off dot11g:snr=10dB");
        assertThat(changesOf(scenario.plans().get(1))).hasSize(1000);
    }

    @Test
    void aRampStartsFromWhereAnotherHasGotAndAPortKeepsItsOwnValues() throws IOException {
        ScenarioSpec scenario = read("""
            links:
              near: {a: "udp:0", b: "udp:0", delay: 10ms}
              far: {a: "udp:0", b: "udp:0", delay: 50ms}
            timeline:
              - {at: 0s, over: 40ms, for: 60ms, forward-delay: 90ms}
              - {at: 20ms, over: 20ms, link: far, forward-delay: 0ms}
            """);

        assertThat(scenario.plans())
                .extracting(plan -> changesOf(plan).stream()
                        .map(change -> change.timeNanos() / 1_000_000 + ":"
                                + change.options().text(Setting.DELAY))
                        .collect(Collectors.joining(" ")))
                .containsExactly(
                        "10:30ms 20:50ms 30:70ms 40:90ms 100:10ms",
                        "10:60ms 20:70ms 30:80ms 30:35ms 40:90ms 40:0ms 100:50ms");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "channel: 'loss:p=1%' | channel: 'loss:p=2%' | ''    | channel: 'loss:p=9%' | cannot ramp from 'none'",
                "mac: dcf, rate: 6mbit | mac: dcf, rate: 6mbit | mac: dcf, rate: 9mbit | over: 30ms, rate: 24mbit | link c at"
            })
    void aRampIsRefusedThatOnlyOneLinkCannotMake(
            String first, String second, String third, String ramp, String phrase) {
        String text = """
            links:
              a: {a: "udp:0", b: "udp:0", %s}
              b: {a: "udp:0", b: "udp:0", %s}
              c: {a: "udp:0", b: "udp:0", %s}
            timeline:
              - {at: 1s, %s}
            """.formatted(first, second, third, ramp.startsWith("over") ? ramp : "over: 5s, " + ramp);

        assertThatThrownBy(() -> read(text).plans())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(phrase)
                .hasMessageContaining(":6");
    }

    private record Changed(long timeNanos, int port, Settings options) {}

    private static List<Changed> changesOf(Plan plan) {
        List<Changed> changes = new ArrayList<>();
        TimelinePlayer player = new TimelinePlayer(plan);
        for (long nanos = player.nextNanos(); nanos != TimedQueue.NEVER; nanos = player.nextNanos()) {
            int port = player.next().port();
            changes.add(new Changed(nanos, port, player.settings(port)));
        }
        return changes;
    }

    @Test
    void stationsTakeListsBlocksAndCountsAndAreWrittenBack() throws IOException {
        Path file = Files.writeString(directory.resolve("s.yaml"), """
            rate: 24mbit
            stations:
              ap:
              Walker:
                position: ["0,0", "10,0 at 1s"]
                path-loss: {AP: 70dB}
                phy: {errors: nist}
                to: ap
              node: {count: 2, position: [3, 4.5]}
            timeline:
              - {at: 1s, station: node, power: 0dBm}
            """);
        ScenarioSpec scenario = ScenarioFile.readForSimulation(file, note -> {}).scenario();
        String written = ScenarioFile.write(scenario);

        assertThat(scenario.stationNames()).containsExactly("ap", "Walker", "node1", "node2");
        assertThat(written)
                .contains("position: 0,0; 10,0 at 1s", "path-loss: ap=70dB", "phy: errors=nist", "position: 3,4.5");
        assertThat(changesOf(scenario.plans().get(0))).extracting(Changed::port).containsExactly(2, 3);
        assertThat(Flows.of(scenario, "saturated").flows())
                .extracting(Flow::from)
                .containsExactly(1);
        assertThat(ScenarioFile.write(ScenarioFile.readForSimulation(Files.writeString(file, written), note -> {})
                        .scenario()))
                .isEqualTo(written);
    }

    @Test
    void whatItWritesItReadsTheSameAndWithoutTokens() throws IOException {
        String written = ScenarioFile.write(read(FULL));

        assertThat(ScenarioFile.write(read(written)))
                .isEqualTo(written)
                .contains("Other one", "over: 30s")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsItAsWindowsSavesIt(String encoding) throws IOException {
        String saved = "\ufeff"
                + FULL.replace("links:", "Links:")
                        .replace("at:", "AT:")
                        .replace("20s", "20 S")
                        .replace("\n", " \t\r\n\r\n");
        Path file = Files.write(directory.resolve("windows.yaml"), saved.getBytes(encoding));

        assertThat(ScenarioFile.write(ScenarioFile.read(file, note -> {}).scenario()))
                .isEqualTo(ScenarioFile.write(read(FULL)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "dealy: 5ms | s.yaml:3: unknown key 'dealy'. Did you mean 'delay'?",
                "duplicate: 0,5% | s.yaml:3: duplicate: '0,5%' has a comma",
                "version: 2 | up to version 1",
                "LINKS: {} | 'LINKS' is there twice",
                "delay: [1ms] | one value",
                "profile: slow4g | Did you mean 'slow-4g'?",
                "delay: 'open | s.yaml:3",
                "timeline: [{delay: 1s}] | 'at' is missing",
                "timeline: [{at: 1s, link: wify, delay: 1s}] | Did you mean 'wifi'?",
                "timeline: [{at: 1s, over: 1s, rate: 1mbit}] | s.yaml:3: cannot ramp from 'unlimited'",
                "position: 1,2 | s.yaml:3: link wifi: position is for stations",
                "timeline: [{at: 1s, mac: dcf}] | s.yaml:3: link wifi at 1s: a link that started without a MAC",
                "stations: {a: {endpoint: udp:0, rate: 7mbit}, b: {endpoint: udp:0}} | s.yaml:3: station a: on shared air the rate",
                "x: [[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]] | nested at most 12",
                "timeline: &loop {<<: *loop} | merges go past the limit"
            })
    void saysWhereAndWhatIsWrong(String third, String message) {
        assertThatThrownBy(() -> read(LINK + third).wirings())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aPresetOnTheTimelineReplacesTheOneBeforeAlsoInTheNormalForm() throws IOException {
        ScenarioSpec scenario = read("""
                links:
                  one: {a: udp:0, b: udp:0, netem: delay 5ms rate 50kbit, corrupt: 1%}
                  two: {a: udp:0, b: udp:0, rate: 1mbit}
                timeline:
                  - {at: 1s, for: 1s, forward-netem: loss 2%}
                  - {at: 3s, profile: {delay: 7ms}}
                  - {at: 4s, netem: ""}
                """);

        for (ScenarioSpec each : List.of(scenario, read(ScenarioFile.write(scenario)))) {
            assertThat(inForce(each, 0, 0, 1)).isEqualTo("unlimited 0ms loss:p=2% 1%");
            assertThat(inForce(each, 0, 1, 1)).isEqualTo("50000bit 5ms none 1%");
            assertThat(inForce(each, 0, 0, 2)).isEqualTo("50000bit 5ms none 1%");
            assertThat(inForce(each, 0, 0, 3)).isEqualTo("unlimited 7ms none 1%");
            assertThat(inForce(each, 1, 1, 3)).isEqualTo("1mbit 7ms none 0%");
            assertThat(inForce(each, 1, 1, 4)).isEqualTo("1mbit 0ms none 0%");
        }
    }

    @Test
    void refusesFilesPastItsLimits() {
        assertThatThrownBy(() -> read("#".repeat(3 << 20))).hasMessageContaining("limit of 2 MiB");
        assertThatThrownBy(() -> read("a: &a [1]\nb: [" + "*a,".repeat(2000) + "]"))
                .hasMessageContaining("at most 1000 aliases");
    }

    @Test
    void everyBuiltInProfileLoads() {
        assertThat(Profiles.BUILT_IN)
                .allSatisfy(name -> assertThat(
                                Profiles.load(name, directory, note -> {}).isEmpty())
                        .isFalse());
    }

    private static String inForce(ScenarioSpec scenario, int link, int port, long seconds) {
        RunningPlan<Frame> running = scenario.plans().get(link).start();
        running.engine().advance(seconds * 1_000_000_000, new FrameListener<>() {});
        return Stream.of(Setting.RATE, Setting.DELAY, Setting.CHANNEL, Setting.CORRUPT)
                .map(running.settings(port)::text)
                .collect(Collectors.joining(" "));
    }

    private ScenarioSpec read(String text) throws IOException {
        return ScenarioFile.read(Files.writeString(directory.resolve("s.yaml"), text), note -> {})
                .scenario();
    }
}
