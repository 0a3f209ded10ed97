package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models with many nodes and a Fadewire of their own, in Debian's ns-3. */
class Ns3StudyIT {
    /** In this grid of 3 by 2, a node reaches those beside it, but not those across a diagonal. */
    private static final String GRID =
            "--nodes=6 --columns=3 --spacing=45 --options=propagation=log-distance:exponent=4;rate=6mbit;sensitivity=-90dBm";

    @TempDir
    static Path shared;

    private static Path mesh;
    private static Running server;

    @TempDir
    Path directory;

    @BeforeAll
    static void serve() {
        mesh = Ns3IT.build(Ns3IT.TEST_SOURCES.resolve("mesh.cc"));
        server = Running.fadewire("serve", shared.resolve("socket"));
    }

    @AfterAll
    static void stop() {
        if (server != null) {
            assertThat(server.stop().ok()).contains("frames received");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "a, OfdmRate54Mbps, 30, false",
        "g, ErpOfdmRate54Mbps, 30, true",
        "n, HtMcs7, 27.5, false",
        "ac, VhtMcs7, 17.5, false",
        "ax, HeMcs9, 12, true"
    })
    void withoutOptionsTheFatesAreExactlyThoseOfNs3(String standard, String mode, double metres, boolean isSpectrum) {
        String model = "--rate=30Mbps --seconds=0.3 --standard=" + standard + " --mode=" + mode + " --spacing=" + metres
                + " --spectrum=" + isSpectrum;
        Map<String, Long> plain = run("--air=wifi " + model);
        Map<String, Long> fates = run("--air=fates " + model);

        assertThat(fates).containsAllEntriesOf(plain);
        assertThat(List.of(fates.get("lost"), fates.get("bytes"))).allMatch(count -> count > 0);
    }

    @ParameterizedTest
    @CsvSource({"b, DsssRate11Mbps, 11", "ac, VhtMcs7, 292.5"})
    void oneDirectedPairLosesItsShareAndWiresharkShowsIt(String standard, String mode, String mbit) {
        Path air = directory.resolve("air.pcapng");
        Map<String, Long> counts = run("--air=fates --nodes=3 --spacing=2 --rate=20Mbps --seconds=0.5 --standard="
                + standard + " --mode=" + mode + " --options=0:2:channel=loss:p=30%;capture=" + air);
        long lost = counts.get("node0.node2.lost");

        Frames.assertShare(lost, lost + counts.get("node0.node2.intact"), 0.3);
        assertThat(counts)
                .doesNotContainKeys("node0.node1.lost", "node2.node0.lost")
                .containsEntry("lost", lost)
                .containsEntry("traced.lost", lost);
        assertThat(Tshark.count(air, "wlan.fcs.status == 0 && frame.comment contains \"lost\""))
                .isEqualTo(lost);
        assertThat(Tshark.column(air, "udp && wlan.fcs.status == 1", "wlan_radio.data_rate"))
                .containsOnly(mbit);
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 0 && (_ws.malformed || wlan.fcs.status != 1)"))
                .isZero();
        assertThat(Tshark.count(air, "radiotap.ampdu.flags.last == 0") > 0).isEqualTo(standard.equals("ac"));
    }

    @ParameterizedTest
    @CsvSource({"10, 1", "1000, 0"})
    void aBroadcastThatNobodyReceivesLooksLost(int metres, String fcsStatus) {
        Path air = directory.resolve("air.pcapng");
        run("--air=fates --routing=olsr --seconds=2 --spacing=" + metres + " --options=capture=" + air);

        assertThat(Tshark.column(air, "olsr", "wlan.fcs.status")).containsOnly(fcsStatus);
    }

    @Test
    void acksHaveAPairToo() {
        Map<String, Long> counts = run("--air=fates --nodes=3 --spacing=2 --options=2:0:channel=loss:p=30%");

        Frames.assertShare(counts.get("node2.node0.lost"), counts.get("node0.node2.intact"), 0.3);
        assertThat(counts).doesNotContainKey("node2.node1.lost");
    }

    /** The chain of successes and losses has the chances p + 0.2 and p, and so a share of p / 0.8. */
    @Test
    void aPositiveBurstSavesFramesThatNs3WouldHaveLost() {
        String model = "--air=fates --standard=a --mode=OfdmRate54Mbps --spacing=33.3 --rate=4Mbps --seconds=12";
        double plain = successOf(run(model));
        double withBursts = successOf(run(model + " --options=bpa=ideal:up=0.2,down=0"));

        assertThat(plain).isBetween(0.3, 0.75);
        assertThat(withBursts).isCloseTo(plain / 0.8, within(4.5 * Math.sqrt(0.25 * (1.5 + 1 / 0.64) / 6000)));
    }

    @Test
    void theRunNumberSeedsIt() {
        String model = "--options=channel=loss:p=30% --RngRun=";
        Map<String, Long> first = run(model + 1);

        assertThat(run(model + 1)).isEqualTo(first).containsEntry("traced.seed", first.get("seed"));
        assertThat(Stream.of(first, run(model + 2), run(model + "1 --RngSeed=2"))
                        .map(counts -> counts.get("flow.delay")))
                .doesNotHaveDuplicates();
    }

    @Test
    void aFixedSeedIsWarnedOfOrMixed() throws IOException {
        Path scenario = Files.writeString(
                directory.resolve("air.yaml"),
                "clock: lockstep\nseed: 1\nchannel: loss:p=30%\nstations: {node0: {endpoint: 'sim:0'}, node1: {endpoint: 'sim:0'}}");
        List<Shell.Result> results = new ArrayList<>();
        for (String flags : List.of("--RngRun=1", "--RngRun=2", "--RngRun=2 --mix", "--RngRun=3 --mix")) {
            try (Running outside = Running.fadewire("run", scenario)) {
                results.add(Shell.run(mesh, "--fadewire=" + InProcess.portIn(outside.err(), 0), Shell.words(flags)));
                assertThat(outside.await().err()).doesNotContain("ChecksumEnabled");
            }
        }

        assertThat(results)
                .extracting(result -> result.err().contains("meet the same fates"))
                .containsExactly(false, true, false, false);
        assertThat(results.get(0).ok()).isEqualTo(results.get(1).ok());
        assertThat(results.subList(1, 4))
                .extracting(result -> parse(result).get("flow.delay"))
                .doesNotHaveDuplicates();
    }

    @Test
    void globalRoutingFlowMonitorAndPcapWorkOnSharedAir() {
        Map<String, Long> counts = run("--nodes=3 --pcap=" + directory.resolve("trace"));

        assertThat(counts)
                .containsEntry("flow.sent", 499L)
                .containsEntry("flow.arrived", 499L)
                .containsEntry("attempts", 499L);
        assertThat(Tshark.count(directory.resolve("trace-2-0.pcap"), "udp.dstport == 9"))
                .isEqualTo(499);
    }

    /** Without the MAC's word, AODV waits two seconds for a HELLO, which costs 40 packets. */
    @Test
    void aodvHearsOfABreakAtOnce() {
        Map<String, Long> counts = run(GRID + " --routing=aodv --leaver=1 --start=2 --seconds=10 --rate=160kbps");

        assertThat(counts.get("lost.retry_limit")).isPositive();
        assertThat(counts.get("flow.sent") - counts.get("flow.arrived")).isBetween(1L, 8L);
        assertThat(counts.get("flow.forwarded")).isGreaterThanOrEqualTo(2 * counts.get("flow.arrived"));
    }

    /** 104 bytes take 170 us at 6 Mbit/s, light takes 1 us to each next node, and Friis gives 89.6 dB for the first. */
    @Test
    void aMacOfOnesOwnIsToldOfTheCarrierAndItsOwnEnd() {
        assertThat(withServer(Ns3IT.build(Ns3IT.TEST_SOURCES.resolve("own-mac.cc")))
                        .ok()
                        .lines())
                .containsExactly(
                        "1001000 node1 busy",
                        "1002000 node2 busy",
                        "1170000 node0 sent 100",
                        "1171000 node1 idle",
                        "1171000 node1 received 100 at -70",
                        "1172000 node2 idle",
                        "1172000 node2 received 100 at -76");
    }

    /** 108 bytes with their delimiter take 9 symbols of 108 bits, after a preamble of 44 us and before the extension of 6. */
    @Test
    void aFrameKeepsTheMcsThatItsMacGaveIt() {
        assertThat(withServer(Ns3IT.build(Ns3IT.TEST_SOURCES.resolve("own-mac.cc")), "vht")
                        .ok()
                        .lines())
                .contains("1086000 node0 sent 100", "1087000 node1 received 100 at -70 in 40 MHz over -94");
    }

    @Test
    void eachMisuseGetsOneLine() {
        Path program = Ns3IT.build(Ns3IT.TEST_SOURCES.resolve("misuse.cc"));

        assertThat(Shell.run(program).ok().lines()).hasSize(20).allSatisfy(mistake -> {
            Shell.Result result = withServer(program, mistake);
            assertThat(result.status()).as(mistake).isOne();
            assertThat(result.err()).as(mistake).startsWith("Fadewire: ").hasLineCount(1);
        });
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "5, 137"})
    void itsOwnFadewireEndsWithTheSimulationEvenAfterACrash(int crashAt, int status) throws IOException {
        Path temporary = Files.createTempDirectory("own");
        Shell.Result result = Shell.run(
                "env",
                "-C",
                directory,
                "TMPDIR=" + temporary,
                "FADEWIRE=" + Shell.LAUNCHER,
                mesh,
                "--options=capture=air.pcapng",
                "--crash=" + crashAt);

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).isEmpty();
        Shell.await(
                "Fadewire's end",
                () -> ProcessHandle.allProcesses()
                        .noneMatch(process ->
                                process.info().commandLine().orElse("").contains(temporary.toString())));
        assertThat(temporary).isEmptyDirectory();
        assertThat(Tshark.count(directory.resolve("air.pcapng"), "udp")).isEqualTo(crashAt == 0 ? 499 : 199);
        Files.delete(temporary);
    }

    @Test
    void saysWhatToDoWithoutAFadewireToStart() {
        Shell.Result result = Shell.run("env", "FADEWIRE=" + directory.resolve("none"), mesh);

        assertThat(result.status()).isOne();
        assertThat(result.err()).hasLineCount(1).contains("cannot start", "set FADEWIRE");
    }

    private static double successOf(Map<String, Long> counts) {
        long intact = counts.get("node0.node1.intact");
        assertThat(intact + counts.get("node0.node1.lost")).isGreaterThan(6000);
        return (double) intact / (intact + counts.get("node0.node1.lost"));
    }

    private static Map<String, Long> run(String flags) {
        Shell.Result result = withServer(mesh, Shell.words(flags));
        assertThat(result.err()).isEmpty();
        return parse(result);
    }

    private static Shell.Result withServer(Object... command) {
        return Shell.run(
                Stream.concat(Stream.of("env", "FADEWIRE_SERVER=" + shared.resolve("socket")), Stream.of(command))
                        .toArray());
    }

    private static Map<String, Long> parse(Shell.Result result) {
        return result.ok()
                .lines()
                .map(Shell::words)
                .collect(Collectors.toMap(words -> words.get(0), words -> Long.valueOf(words.get(1))));
    }
}
