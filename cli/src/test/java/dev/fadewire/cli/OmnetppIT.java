package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The OMNeT++ module. No Debian package has OMNeT++ or INET, so these run only where they are set up. */
class OmnetppIT {
    private static final Path MODULE = Shell.ROOT.resolve("bridge/cpp/omnetpp");
    private static final Path ECHO = Shell.ROOT.resolve("examples/omnetpp");

    @TempDir
    Path directory;

    @BeforeEach
    void needsOmnetpp() {
        assumeTrue(Needs.isOnPath("opp_run"), "OMNeT++ 6 is not on the PATH");
    }

    @Test
    void omnetTalksToItselfAndToNs3() {
        Needs.ns3();

        assertThat(ExamplesIT.run(directory, "omnetpp").ok().lines().filter(line -> line.startsWith("a: ")))
                .hasSize(3)
                .allMatch(line -> line.matches(
                        "a: ([6-9]\\d\\d of 1000|[12]\\d\\d of 250) datagrams came back, after \\d{8,} ns on average"));
    }

    @Test
    void checkPassesTheCsmaAndFailsItsDeafTwin() {
        assertThat(ExamplesIT.run(directory, "omnetpp-csma").ok())
                .containsSubsequence("no violations", "Without it", "carrier-sense: starts of");
        assertThat(Tshark.count(directory.resolve("csma.pcapng"), "frame.comment contains \"collision\""))
                .isPositive();
    }

    @Test
    void parallelRunsHaveTheSeedsOfTheirSeedSetsAsScalars() throws IOException {
        Shell.run(
                        "env",
                        "-C",
                        directory,
                        "FADEWIRE=" + Shell.LAUNCHER,
                        "opp_runall",
                        "-j2",
                        "-b3",
                        oppRun(Shell.ROOT.resolve("examples/omnetpp-csma"), "CsmaMac.cc"),
                        Shell.words("-c Study -r $repetition<2 --sim-time-limit=0.2s"),
                        "--result-dir=" + directory)
                .ok();

        assertThat(scalar("Study-loss=0-#0", "seed"))
                .isEqualTo(scalar("Study-loss=20-#0", "seed"))
                .isNotEqualTo(scalar("Study-loss=20-#1", "seed"));
        assertThat(scalar("Study-loss=20-#1", "received")).isBetween(100L, scalar("Study-loss=0-#1", "received"));
    }

    @Test
    void ctrlCFailsTheRunForTheOtherSimulatorToo() {
        Path peer = Ns3IT.build(Shell.ROOT.resolve("examples/ns3-lockstep/udp-echo.cc"));
        Path air = directory.resolve("air");
        List<Object> command = oppRun(ECHO, "EchoHost.cc");
        try (Running link =
                        Running.fadewire(Shell.words("link sim:0 sim:0 --clock lockstep --delay 1ms --capture"), air);
                Running ns3 = Running.start(
                        peer, "--fadewire=" + InProcess.portIn(link.err(), 0), "--stations=b", "--duration=10h");
                Running omnetpp = Running.start(
                        command,
                        Shell.words("-c WithNs3 --sim-time-limit=10h --**.count=1000000000"),
                        "--result-dir=" + directory,
                        "--fadewire-address=" + InProcess.portIn(link.err(), 0))) {
            Shell.await("frames", () -> air.toFile().length() > 100_000);
            omnetpp.signal("INT");

            assertThat(List.of(link.await(), ns3.await())).allSatisfy(result -> {
                assertThat(result.status()).isOne();
                assertThat(result.err()).contains("OMNeT++", "interrupted");
            });
        }
    }

    /** With an exponent of 4, 20 dBm reach 10 m and not 1,000. */
    @ParameterizedTest
    @CsvSource({"10, 1", "1000, 0"})
    void aStationCanBePlacedWhileTheNetworkIsInitialized(int metres, int frames) {
        Shell.Result result = probe("--**.metres=" + metres);

        assertThat(result.ok()).contains("received " + frames, "No more events");
        assertThat(result.err()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "--**.mistake=\"message\" | only a fadewire::RawFrame",
                "--**.mistake=\"nan\" | finite numbers",
                "--**.mistake=\"number\" | no Fadewire station 7",
                "--**.station=\"a\" | a name of its own",
                "--scheduler-class=omnetpp::cSequentialScheduler | scheduler-class = fadewire::FadewireScheduler",
                "--fadewire-options=\"--chanel=x\" | Did you mean 'channel'",
                "--fadewire-options=\"rate\" | where a flag belongs"
            })
    void aMisuseIsAnErrorThatNamesTheFix(String flag, String fix) {
        Shell.Result result = probe(flag);

        assertThat(result.status()).isOne();
        assertThat(result.out() + result.err()).contains(fix);
    }

    @Test
    void burstsDefeatTheRetriesOfInetsWifi() {
        assumeTrue(System.getenv("INET_ROOT") != null, "INET 4.5 is not set up");
        String out = ExamplesIT.run(directory, "inet-wifi-bursty").ok();
        Matcher rows = Pattern.compile("Independent: (\\d+) of 4000.*\nBursty: (\\d+) of 4000")
                .matcher(out);

        assertThat(rows.find()).as(out).isTrue();
        assertThat(Integer.parseInt(rows.group(1))).isGreaterThan(3990);
        assertThat(Integer.parseInt(rows.group(2))).isBetween(3000, 3900);
        assertThat(Tshark.count(directory.resolve("inet-wifi-bursty.pcapng"), "udp && wlan.fcs.status == 1"))
                .isGreaterThanOrEqualTo(Integer.parseInt(rows.group(2)));
    }

    private Shell.Result probe(String flag) {
        return Shell.run(
                "env",
                "FADEWIRE=" + Shell.LAUNCHER,
                oppRun(Ns3IT.TEST_SOURCES.resolve("omnetpp"), "Probe.cc"),
                "--result-dir=" + directory,
                flag);
    }

    private static List<Object> oppRun(Path model, String source) {
        String library = Shell.run(MODULE.resolve("build"), "model", model.resolve(source))
                .ok()
                .strip();
        return List.of(
                "opp_run",
                "-u",
                "Cmdenv",
                "-l",
                library,
                "-n",
                model + ":" + MODULE.resolve("fadewire"),
                "-f",
                model.resolve("omnetpp.ini"));
    }

    private long scalar(String run, String name) throws IOException {
        String start = "scalar Cell.node[0].radio fadewire." + name + " ";
        return Files.readAllLines(directory.resolve(run + ".sca")).stream()
                .filter(line -> line.startsWith(start))
                .mapToLong(line -> Long.parseLong(line.substring(start.length())))
                .findFirst()
                .orElseThrow();
    }
}
