package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The C++ side, with Debian's ns-3. */
class Ns3IT {
    static final Path TEST_SOURCES = Shell.ROOT.resolve("bridge/src/test/cpp");

    @TempDir
    Path directory;

    @Test
    void theClientAgreesWithTheGoldenMessages() {
        Needs.program("g++");
        Path program = directory.resolve("vectors");
        Shell.run(
                        Shell.words("g++ -std=c++17 -Wall -Wextra -Werror -I"),
                        Shell.ROOT.resolve("bridge/cpp/client"),
                        TEST_SOURCES.resolve("protocol-vectors.cc"),
                        "-o",
                        program)
                .ok();

        assertThat(Shell.run(program, Shell.ROOT.resolve("docs/protocol-vectors.txt"))
                        .ok()
                        .lines())
                .hasSize(24)
                .allMatch(line -> line.endsWith(" ok"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--delay 2ms --jitter 1ms --rate 5mbit", ""})
    void oneProcessAndTwoGiveTheSameAirWithOrWithoutLookahead(String options) throws IOException {
        Path program = build(Shell.ROOT.resolve("examples/ns3-lockstep/udp-echo.cc"));
        List<String> results = new ArrayList<>();
        for (String split : List.of("ab", "a b")) {
            Path socket = directory.resolve("sim.sock");
            try (Running link = Running.fadewire(
                    "link",
                    "sim:" + socket,
                    "sim:" + socket,
                    Shell.words("--clock lockstep --seed 3 --channel loss:p=5% " + options),
                    "--capture",
                    directory.resolve(split))) {
                List<Running> processes = Shell.words(split).stream()
                        .map(stations -> Running.start(
                                program, "--fadewire=" + socket, "--duration=5s", "--stations=" + stations))
                        .toList();
                results.add(
                        processes.stream().map(process -> process.await().ok()).collect(Collectors.joining())
                                + link.await().ok().replace(split + ":", ""));
                processes.forEach(Running::close);
            }
        }

        assertThat(results.get(0)).containsPattern("a: 4\\d\\d of 500").isEqualTo(results.get(1));
        assertThat(Files.mismatch(directory.resolve("ab"), directory.resolve("a b")))
                .isEqualTo(-1);
    }

    @Test
    void whenOneIsKilledTheOtherEndsWithTheReason() {
        Path program = build(Shell.ROOT.resolve("examples/ns3-lockstep/udp-echo.cc"));
        Path air = directory.resolve("air");
        try (Running link =
                Running.fadewire(Shell.words("link sim:0 sim:0 --clock lockstep --delay 1ms --capture"), air)) {
            List<String> options = List.of("--fadewire=" + InProcess.portIn(link.err(), 0), "--duration=10h");
            try (Running a = Running.start(program, options, "--stations=a");
                    Running b = Running.start(program, options, "--stations=b")) {
                Shell.await("frames", () -> air.toFile().length() > 100_000);
                b.signal("KILL");

                assertThat(List.of(a.await(), link.await())).allSatisfy(result -> {
                    assertThat(result.status()).isOne();
                    assertThat(result.err()).contains("the lockstep run ended at", "ns-3 (station b)");
                });
                assertThat(Tshark.count(air, "udp")).isPositive();
            }
        }
    }

    @Test
    void saysWhatToDoWhenFadewireIsNotThere() {
        Shell.Result result = Shell.run(
                build(Shell.ROOT.resolve("examples/ns3-lockstep/udp-echo.cc")),
                "--fadewire=" + directory.resolve("none"));

        assertThat(result.status()).isOne();
        assertThat(result.err()).hasLineCount(1).contains("cannot connect", "Start it first");
    }

    /** These settings give 22 dB at 23 m, 17.95 dB (a tenth lost) at 29 m, and 15 dB (all lost) at 34 m. */
    @Test
    void aNodeThatWalksAwayGoesOutOfRange() {
        Path program = build(TEST_SOURCES.resolve("walking-node.cc"));
        try (Running link = Running.fadewire(
                Shell.words("link sim:0 sim:0 --clock lockstep --seed 1 --channel dot11g:distance=1m,exponent=4"))) {
            assertThat(Double.parseDouble(
                            Shell.run(program, InProcess.portIn(link.err(), 0)).ok()))
                    .isBetween(27.0, 34.0);
            link.await().ok();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStockFdNetDeviceAnswersPingsOrEarnsAHint(boolean checksums) {
        Needs.program("ping");
        Path program = build(TEST_SOURCES.resolve("stock-node.cc"));
        try (Host host = new Host();
                Running link = Running.fadewire(
                        "link", "tap:air@" + host + ",address=192.0.2.1/24", "udp:0", "--delay", "2ms");
                Running node = Running.start(
                        program, "--port=" + InProcess.portIn(link.err(), 0), "--checksums=" + checksums)) {
            node.awaitText("running");

            assertThat(host.run(Shell.words("ping -q -c 5 -i 0.1 -W 2 192.0.2.2"))
                            .out())
                    .contains((checksums ? 5 : 0) + " received");
            assertThat(link.stop().err().contains("ChecksumEnabled")).isEqualTo(!checksums);
        }
    }

    static Path build(Path source) {
        Needs.ns3();
        String folder = Shell.run(Shell.ROOT.resolve("bridge/cpp/ns3/build"), source)
                .ok()
                .strip();
        return Path.of(folder, source.getFileName().toString().replace(".cc", ""));
    }
}
