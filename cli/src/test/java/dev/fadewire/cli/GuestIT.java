package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.fadewire.bridge.End;
import dev.fadewire.bridge.VirtualLink;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.emulator.internal.options.Netem;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What needs a distribution's kernel: real netem, every tunnel, SCTP and radios. The scripts in src/test/guest do it all in one
 * boot, and these tests judge what they leave. The guest is slow, so nothing here depends on a time.
 */
@Tag("alone") // an emulated processor needs both cores
class GuestIT {
    private static final int BURST = 2000;

    /** For a burst of frames, whose sending takes far less time than each delay and jitter. */
    private static final List<String> LINES = List.of(
            "loss 20%",
            "loss gemodel 5% 25% 90% 1%",
            "loss state 5% 30% 20% 40% 2%",
            "duplicate 10%",
            "corrupt 10%",
            "limit 9k delay 8s reorder 100% gap 5",
            "limit 9k delay 8s reorder 25%",
            "limit 9k delay 8s 2s",
            "limit 9k delay 8s 2s rate 10mbit",
            "limit 9k delay 8s 1s distribution experimental loss 10% rate 10mbit",
            "limit 9k slot 10ms 20ms packets 20",
            "limit 9k rate 0 reorder 0% slot 0");

    private static final List<String> GRAMMAR = Stream.concat(
                    LINES.stream(),
                    Stream.of(
                            "",
                            "l 10",
                            "la 1ms",
                            "d 1ms 1ms 1",
                            "lo 1",
                            "dr random 1 1",
                            "lo 1 e",
                            "d 1ms r 1 g 0x10",
                            "c 1 1",
                            "du 1 1",
                            "d 9ms 1ms di pareto",
                            "limit 1mb",
                            "limit 1e3",
                            "limit 8kbit",
                            "limit 0",
                            "limit 4000000000",
                            "delay 0",
                            "delay 1.5secs",
                            "delay 1e3usecs",
                            "delay .5ms",
                            "delay +1MSEC",
                            "delay 0x10ms",
                            "delay 1ms 0",
                            "loss 0 loss 1",
                            "loss 1e-3%",
                            "loss 100",
                            "loss state 60 0 0 0 60",
                            "loss state 1 100 50",
                            "loss gemodel 0",
                            "gap 0",
                            "rate 1",
                            "rate 1000",
                            "rate 1.5MBps",
                            "rate 1tibit",
                            "rate 100tbit",
                            "rate 1kbit -14 0x30 -5",
                            "rate 0 10",
                            "slot 1000",
                            "slot 1ns 1ns",
                            "slot 0 1ms p 1 b 1k",
                            "slot 1ms bytes 0",
                            "slot 1ms packets -1",
                            "slot distribution normal 0 1ms",
                            "slot distribution experimental 1ms 1ms packets 1",
                            "delay 1ms 1ms delay 2ms",
                            "rate 1mbit rate 2mbit"))
            .toList();

    @TempDir
    static Path directory;

    @BeforeAll
    static void runGuest() throws IOException {
        Needs.program("qemu-system-x86_64", "busybox", "apt-get", "iw", "tcpdump", "socat", "ethtool", "wg");
        assumeTrue("amd64".equals(System.getProperty("os.arch")), "the guest runs this machine's programs on x86-64");
        Files.write(directory.resolve("lines"), LINES);
        Files.write(directory.resolve("grammar"), GRAMMAR);
        Frames.backToBack(directory, "burst", burst());
        byte[] data = new byte[300_000];
        new Random(1).nextBytes(data);
        Files.write(directory.resolve("data"), data);
        writeRadioFrames();
        Shell.fadewire("--version").ok(); // so that the class archive is not made in the guest

        try (Running guest = Running.start(
                "env",
                "-C",
                directory,
                Shell.ROOT.resolve("scripts/guest"),
                Shell.ROOT.resolve("cli/src/test/guest/run"),
                Shell.LAUNCHER)) {
            guest.await(Duration.ofMinutes(16)).ok();
        }
    }

    @Test
    void everyLineThatTcAcceptsIsAccepted() throws IOException {
        assertThat(lines("accepted"))
                .hasSizeGreaterThan(GRAMMAR.size() - 4)
                .allSatisfy(line -> assertThat(Netem.translate(line, note -> {}).hasPreset())
                        .isTrue());
    }

    /** The two draw different numbers. Linux 6.1's netem takes no seed, so its one run must lie within 4.5 deviations of what Fadewire's seeds give. */
    @ParameterizedTest
    @MethodSource("lineNumbers")
    void aBurstFaresAsInNetem(int number) throws IOException {
        Map<String, Double> netem = describe(Frames.read(directory.resolve("netem" + number + ".pcap")));
        List<Map<String, Double>> ours = IntStream.range(0, 200)
                .mapToObj(seed -> describe(emulate(LINES.get(number), seed)))
                .toList();

        netem.forEach((what, value) -> {
            double[] values = ours.stream().mapToDouble(run -> run.get(what)).toArray();
            double mean = Arrays.stream(values).average().orElseThrow();
            double deviation = Math.sqrt(Arrays.stream(values)
                            .map(each -> (each - mean) * (each - mean))
                            .sum()
                    / (values.length - 1));
            assertThat(value).as("%s under '%s'", what, LINES.get(number)).isCloseTo(mean, within(4.5 * deviation));
        });
    }

    @Test
    void superFramesOfEveryTunnelAreCutIntoSegmentsWithRightChecksums() throws IOException {
        assertThat(lines("tunnels")).hasSize(12).allSatisfy(line -> {
            List<String> words = Shell.words(line);
            assertThat(words.get(0)).as(line).isEqualTo("whole");
            assertThat(Integer.parseInt(words.get(2))).as(line).isGreaterThan(Integer.parseInt(words.get(1)));
        });
        assertThat(lines("errors"))
                .filteredOn(line -> !line.startsWith("#"))
                .hasSizeGreaterThan(15)
                .allMatch(line -> line.matches("\\S+\\s+0\\b.*"));
    }

    @Test
    void whatTheKernelCannotDescribeIsNamedAndTheAdviceWorks() throws IOException {
        boolean describesUdp = !lines("kernel").get(0).startsWith("6.1.");

        assertThat(lines("messages"))
                .filteredOn(line -> line.contains("iface:pa is lost"))
                .singleElement()
                .asString()
                .contains("ip netns exec a ethtool -K eth0", "tx-sctp-segmentation off")
                .matches(line -> line.contains("tx-udp-segmentation off") != describesUdp);
        assertThat(lines("sctp")).containsExactly("whole");
        assertThat(directory.resolve("udp")).content().containsPattern("UdpNoPorts +" + (describesUdp ? 20 : 10) + " ");
    }

    @Test
    void aBridgeJoinsTwoEndsOnlyWithinAVlan() throws IOException {
        assertThat(lines("messages"))
                .filteredOn(line -> line.contains("the bridge switch"))
                .singleElement()
                .asString()
                .contains("iface:same1");
    }

    @Test
    void aRadioSendsEachFrameOnceAndWhole() throws IOException {
        assertThat(bodies("on-air"))
                .filteredOn(body -> body.matches("[123]:.*"))
                .containsExactlyElementsOf(Stream.of(1, 2, 3)
                        .flatMap(kind -> Collections.nCopies(20, kind + ": 200 bytes").stream())
                        .toList());
        assertThat(lines("messages"))
                .filteredOn(line -> line.contains("MTU"))
                .singleElement()
                .asString()
                .contains("ip link set clean mtu 2304");
    }

    @Test
    void framesThatARadioHearsOrAnotherProgramInjectsCrossOnceAndOursDoNotComeBack() throws IOException {
        assertThat(bodies("from-air").stream()
                        .collect(Collectors.groupingBy(
                                body -> Integer.parseInt(body.split(":", 2)[0]), Collectors.counting())))
                .isEqualTo(Map.of(5, 20L, 6, 20L, 7, 20L, 8, 1L));
    }

    @Test
    void noDamagedFrameLeavesARadioLookingIntact() throws IOException {
        JsonNode noisy = link("noisy").get("forward");

        assertThat(noisy.at("/lost/undeliverable").asInt())
                .isEqualTo(noisy.get("damaged").asInt())
                .isGreaterThan(5);
        assertThat(bodies("damaged"))
                .hasSize(noisy.get("delivered").asInt())
                .isNotEmpty()
                .allMatch(body -> body.matches("[12]: 200 bytes"));
        assertThat(lines("messages")).anyMatch(line -> line.contains("monitor:noisy is lost") && line.contains("FCS"));
    }

    @Test
    void radiosThatHearEachOtherAreNamedAndTheirLoopIsCut() throws IOException {
        assertThat(lines("messages")).anyMatch(line -> line.contains("both on 2462 MHz"));
        assertThat(link("ring").at("/forward/received").asInt()).isLessThan(500);
        assertThat(link("ring").at("/forward/lost/loop").asInt()).isPositive();
    }

    /** Debian's Linux 6.12 drops what is injected on a radar channel, and its 6.1 sends it. */
    @Test
    void aChannelOnWhichLinuxWillNotSendIsNamed() throws IOException {
        assertThat(lines("messages"))
                .filteredOn(line -> line.contains("none of the frames"))
                .hasSize(bodies("radar").isEmpty() ? 1 : 0)
                .allMatch(line -> line.contains("monitor:radar"));
    }

    @Test
    void twoMonitorsOfOneRadioAreRefused() {
        assertThat(directory.resolve("one-radio")).content().contains("are on one radio, phy#0", "status 2");
    }

    static IntStream lineNumbers() {
        return IntStream.range(0, LINES.size());
    }

    /** Each has its number three times over, so that it can be read after a bit was flipped. */
    private static List<byte[]> burst() {
        return IntStream.range(0, BURST)
                .mapToObj(i -> ByteBuffer.wrap(Frames.numbered(i, 100))
                        .putInt(18, i)
                        .putInt(22, i)
                        .array())
                .toList();
    }

    private static List<byte[]> emulate(String line, int seed) {
        VirtualLink link = new VirtualLink(
                Netem.translate(line + " seed " + seed, note -> {}).texts(true));
        burst().forEach(frame -> link.send(End.A, frame));
        return link.advance(Duration.ofHours(1)).stream()
                .map(VirtualLink.Arrival::bytes)
                .toList();
    }

    /** What can be counted of the frames that came, and of their order. */
    private static Map<String, Double> describe(List<byte[]> frames) {
        List<byte[]> sent = burst();
        int[] numbers = frames.stream()
                .map(ByteBuffer::wrap)
                .mapToInt(frame -> frame.getInt(14) == frame.getInt(18) ? frame.getInt(14) : frame.getInt(22))
                .toArray();
        Set<Integer> came = Arrays.stream(numbers).boxed().collect(Collectors.toSet());
        long steps = IntStream.range(1, numbers.length)
                .filter(i -> numbers[i] < numbers[i - 1])
                .count();
        return Map.of(
                "frames", (double) numbers.length,
                "different frames", (double) came.size(),
                "changed frames",
                        (double) IntStream.range(0, numbers.length)
                                .filter(i -> !Arrays.equals(frames.get(i), sent.get(numbers[i])))
                                .count(),
                "lost runs",
                        (double) IntStream.range(0, BURST)
                                .filter(i -> !came.contains(i) && came.contains(i + 1))
                                .count(),
                "steps back", (double) steps,
                "frames before the only step back",
                        steps != 1
                                ? 0.0
                                : IntStream.range(1, numbers.length)
                                        .filter(i -> numbers[i] < numbers[i - 1])
                                        .sum());
    }

    /** Each byte of a body is a mark that says which file its frame is from. */
    private static void writeRadioFrames() throws IOException {
        int fcs = RadiotapFlags.FCS_AT_END;
        writeRadioFrames("plain", 0, data(FrameKind.DATA, 1, 200).toBytes(), 20);
        writeRadioFrames("with-fcs", fcs, data(FrameKind.DATA, 2, 200).withFcs().toBytes(), 20);
        byte[] header = Arrays.copyOf(data(FrameKind.QOS_DATA, 3, 1).toBytes(), 26);
        writeRadioFrames("padded", RadiotapFlags.DATA_PAD, Frames.join(Arrays.copyOf(header, 28), body(3, 200)), 20);
        writeRadioFrames("long", 0, data(FrameKind.DATA, 4, 1508).toBytes(), 3);
        writeRadioFrames("heard", 0, data(FrameKind.DATA, 5, 200).toBytes(), 20);
        writeRadioFrames("injected", 0, data(FrameKind.DATA, 6, 200).toBytes(), 20);
        writeRadioFrames(
                "injected-fcs", fcs, data(FrameKind.DATA, 7, 200).withFcs().toBytes(), 20);
        writeRadioFrames("beacon", 0, data(FrameKind.BEACON, 8, 40).toBytes(), 1);
    }

    private static void writeRadioFrames(String name, int flags, byte[] frame, int times) throws IOException {
        Frames.backToBack(
                directory,
                name,
                Collections.nCopies(
                        times,
                        Frames.join(
                                Radiotap.builder()
                                        .set(RadiotapField.FLAGS, flags)
                                        .toBytes(),
                                frame)));
    }

    private static Dot11Builder data(FrameKind kind, int mark, int length) {
        MacAddress sender = MacAddress.of("02:aa:bb:cc:dd:ee");
        return Dot11Frame.builder(kind)
                .receiver(MacAddress.BROADCAST)
                .transmitter(sender)
                .address(3, sender)
                .body(ByteBuffer.wrap(body(mark, length)));
    }

    private static byte[] body(int mark, int length) {
        byte[] body = new byte[length];
        Arrays.fill(body, (byte) mark);
        return body;
    }

    /** Each as its mark and length. The probes for loops, which twenty frames alike may call forth, are left out. */
    private static List<String> bodies(String capture) throws IOException {
        List<String> bodies = new ArrayList<>();
        for (byte[] frame : Frames.read(directory.resolve(capture + ".pcap"))) {
            ByteBuffer body = RadioFrame.find(LinkType.RADIOTAP, ByteBuffer.wrap(frame))
                    .orElseThrow()
                    .frame()
                    .body();
            if (Snap.find(body).filter(snap -> snap.protocol() == 0x9000).isEmpty()) {
                int mark = body.get(body.limit() - 1);
                bodies.add(mark + ": " + body.limit()
                        + (Arrays.equals(Bytes.toArray(body), body(mark, body.limit())) ? " bytes" : " changed bytes"));
            }
        }
        return bodies;
    }

    @ParameterizedTest
    @ValueSource(strings = {"vlan", "wg"})
    void anAttachedInterfaceCarriesEachPingOnceAndKeepsItsMark(String device) throws IOException {
        JsonNode link = link("attached-" + device);

        assertThat(Files.readString(directory.resolve("attached-" + device)))
                .contains("3 packets transmitted, 3 received")
                .containsPattern("Sent \\d+ bytes 3 pkt");
        for (String direction : List.of("forward", "reverse")) {
            assertThat(link.get(direction).get("received").asInt()
                            - link.get(direction).get("spared").asInt())
                    .isEqualTo(3);
        }
    }

    private static JsonNode link(String name) throws IOException {
        return Frames.summary(directory.resolve("summary.json"))
                .get("links")
                .valueStream()
                .filter(link -> link.get("name").asText().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> lines(String file) throws IOException {
        return Files.readAllLines(directory.resolve(file));
    }
}
