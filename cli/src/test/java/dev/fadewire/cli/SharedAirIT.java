package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The DCF between real hosts, and beside a simulator's own MAC. */
class SharedAirIT {
    private static final MacAddress RAW = MacAddress.of("02:00:00:00:00:0a");

    @TempDir
    Path directory;

    /**
     * The rates are read from the air view, whose times are the model's, so a busy machine cannot change them. A datagram takes
     * 393.5 us. With TCP, each ACK takes another 28 + 46 + 44 us, and the two ends count their backoffs down together.
     */
    @Test
    void realUdpAndTcpReachWhatTheAirtimePredicts() {
        Needs.program("iperf3");
        Path air = directory.resolve("air.pcapng");
        try (Host a = new Host().withoutIpv6();
                Host b = new Host().withoutIpv6();
                Running link = Running.fadewire(
                        "link",
                        "tap:air@" + a + ",address=192.0.2.1/24",
                        "tap:air@" + b + ",address=192.0.2.2/24",
                        Shell.words("--mac dcf --seed 1 --queue 300"),
                        "--capture",
                        air);
                Running server = Running.start(b.exec(), Shell.words("iperf3 --server --forceflush"))
                        .awaitText("listening")) {
            a.run(Shell.words("iperf3 --client 192.0.2.2 --time 2 --udp --bitrate 40M --length 1472"))
                    .ok();
            server.awaitText("#2");
            a.run(Shell.words("iperf3 --client 192.0.2.2 --time 2 --congestion reno --window 128K"))
                    .ok();
            link.stop().ok();
        }
        double[] udp = times(air, "udp.length == 1480");
        double[] segments = times(air, "tcp.len == 1448");
        double acksPerSegment = (double) DoubleStream.of(times(air, "tcp.len == 0 && ip.src == 192.0.2.2"))
                        .count()
                / segments.length;

        assertThat(usualMicros(udp)).isCloseTo(393.5, withinPercentage(2));
        assertThat(usualMicros(segments)).isBetween(326 + 118 * acksPerSegment, 1.1 * (393.5 + 118 * acksPerSegment));
        assertThat(Shell.fadewire("check", air).ok()).isEmpty();
    }

    @Test
    void aSimulatorsOwnMacSensesTheCarrierAndTradesFramesWithTheDcf() throws IOException {
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "mac dcf", "sim:0", "sim:0");
                Talker raw = new Talker(run.port(0)).raw80211().hello(1, 0, "raw", "", 0, "a");
                Talker host = Talker.join(run.port(1), "host", "b")) {
            raw.expect(Talker.WELCOME);
            byte[] ethernet = Frames.numbered(7, 100);
            ethernet[0] &= ~1;
            MacAddress sender = new MacAddress(Bytes.u48(ByteBuffer.wrap(ethernet), 6));
            host.frame(0, 0, ethernet).advance(Talker.NEVER);

            assertCarrier(raw, 0, true);
            Talker.Heard first = raw.advance(Talker.NEVER).next();
            Talker.Heard second = raw.next();
            assertThat(List.of(first.type(), second.type())).containsExactlyInAnyOrder(Talker.FRAME, Talker.CARRIER);
            Talker.Heard data = first.type() == Talker.FRAME ? first : second;
            assertThat(data.time()).isEqualTo(46_000);
            assertThat(Dot11Frame.parse(ByteBuffer.wrap(data.frame())).durationId())
                    .hasValue(44);
            raw.expect(Talker.GRANT);

            raw.advance(data.time() + 10_000).expect(Talker.GRANT);
            raw.frame(
                    data.time() + 10_000,
                    0,
                    Dot11Frame.builder(FrameKind.ACK).receiver(sender).toBytes());
            raw.advance(1_000_000).expect(Talker.GRANT);
            raw.frame(
                    1_000_000,
                    0,
                    Dot11Frame.builder(FrameKind.DATA)
                            .receiver(sender)
                            .transmitter(RAW)
                            .durationId(44)
                            .body(ByteBuffer.wrap(HexFormat.of().parseHex("aaaa0300000088b5cafe")))
                            .toBytes());
            raw.advance(Talker.NEVER);
            assertThat(host.expect(Talker.FRAME).frame()).endsWith(0x88, 0xb5, 0xca, 0xfe);
            host.expect(Talker.GRANT);
            host.advance(Talker.NEVER);

            assertThat(raw.expect(Talker.CARRIER).time()).isEqualTo(1_000_000 + 34_000 + 10_000);
            assertThat(run.emulation.snapshot().total(Direction.BOTH).retries()).isZero();
        }
    }

    @Test
    void aRefusedChangeLeavesEveryStationAsItWas() throws IOException {
        Path scenario = Files.writeString(
                directory.resolve("s.yaml"),
                "stations: {a: {endpoint: 'udp:0'}, b: {endpoint: 'udp:0', path-loss: {a: 70dB}}}");
        try (Running run = Running.fadewire("run", scenario)) {
            Shell.fadewire("ctl", "set", "--pid", run.pid(), "--power", "0dBm", "--rate", "7mbit")
                    .assertRefused("the rate is the PHY's");
            JsonNode status = new ObjectMapper()
                    .readTree(Shell.fadewire(
                                    "ctl", "set", "--pid", run.pid(), "--station", "b", "--power", "10dBm", "--json")
                            .ok());

            assertThat(status.at("/stations/0/heard_dbm/b").asDouble()).isEqualTo(-50);
            assertThat(status.at("/stations/1/heard_dbm/a").asDouble()).isEqualTo(-60);
        }
    }

    private static void assertCarrier(Talker raw, long timeNanos, boolean isBusy) throws IOException {
        Talker.Heard carrier = raw.advance(Talker.NEVER).expect(Talker.CARRIER);
        assertThat(carrier.time()).isEqualTo(timeNanos);
        assertThat(carrier.body().get(10) == 1).isEqualTo(isBusy);
        raw.expect(Talker.GRANT);
    }

    private static double[] times(Path air, String filter) {
        return Tshark.column(air, filter + " && radiotap.flags.badfcs == 0", "frame.time_relative").stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** The median over runs of 200 frames, which leaves out any pause of the sender. */
    private static double usualMicros(double[] seconds) {
        double[] runs = IntStream.range(1, seconds.length / 200)
                .mapToDouble(i -> 1e6 * (seconds[200 * i] - seconds[200 * i - 200]) / 200)
                .sorted()
                .toArray();
        return runs[runs.length / 2];
    }
}
