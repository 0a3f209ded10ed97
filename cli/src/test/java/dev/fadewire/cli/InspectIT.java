package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Element;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Execution(ExecutionMode.CONCURRENT)
class InspectIT {
    /** Each JSON key, and the fields of tshark that may hold it; the first that is there counts. */
    private static final Map<String, List<String>> FIELDS = Map.ofEntries(
            Map.entry("length", List.of("frame.len")),
            Map.entry("captured", List.of("frame.cap_len")),
            Map.entry("type_subtype", List.of("wlan.fc.type_subtype")),
            Map.entry("ra", List.of("wlan.ra")),
            Map.entry("ta", List.of("wlan.ta")),
            Map.entry("seq", List.of("wlan.seq")),
            Map.entry("retry", List.of("wlan.fc.retry")),
            Map.entry("rate_mbit", List.of("radiotap.datarate", "wlan_radio.data_rate")),
            Map.entry("frequency_mhz", List.of("radiotap.channel.freq", "wlan_radio.frequency")),
            Map.entry("signal_dbm", List.of("radiotap.dbm_antsignal", "wlan_radio.signal_dbm")),
            Map.entry("fcs", List.of("wlan.fcs.status")),
            Map.entry("time", List.of("frame.time_epoch")),
            Map.entry("ethertype", List.of("llc.type", "eth.type", "sll.etype")));

    /** tshark takes a time before 1970 for one so many seconds later: 2^64 microseconds. */
    private static final BigDecimal WRAP_AROUND = new BigDecimal("18446744073709.551616");

    @TempDir
    Path directory;

    static List<Path> corpus() throws IOException {
        String corpus = System.getenv("FADEWIRE_CORPUS");
        assumeTrue(corpus != null, "FADEWIRE_CORPUS names no folder of public captures");
        try (Stream<Path> files = Files.list(Path.of(corpus, "captures"))) {
            return files.filter(file -> !file.toString().endsWith(".tsv"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("corpus")
    void readsPublicCapturesAsTsharkDoesAndReplaysThemWhole(Path capture) throws IOException {
        assertAgreesWithTshark(capture);

        Path out = directory.resolve("out");
        Shell.fadewire("replay", capture, out, "--capture", directory.resolve("air"))
                .ok();
        assertThat(digest(out)).isEqualTo(digest(capture)).hasSize(Tshark.count(directory.resolve("air"), "radiotap"));
    }

    @Test
    void readsEveryKindOfHeaderAsTsharkDoes() throws IOException {
        List<byte[]> frames = new ArrayList<>();
        for (int typeAndSubtype = 0; typeAndSubtype < 0x40; typeAndSubtype++) {
            for (int flags : new int[] {0x00, 0x01, 0x02, 0x0b, 0x88}) {
                byte[] frame = HexFormat.of()
                        .parseHex("00000000" + "020000000001020000000002020000000003" + "7000" + "020000000004"
                                + "424203".repeat(4) + "00".repeat(28));
                frame[0] = (byte) (typeAndSubtype << 2);
                frame[1] = (byte) flags;
                if (Dot11Frame.parse(ByteBuffer.wrap(frame))
                        .kind()
                        .filter(kind -> kind != FrameKind.CONTROL_WRAPPER)
                        .isPresent()) {
                    frames.add(frame);
                }
            }
        }

        assertAgreesWithTshark(Frames.write(directory.resolve("kinds.pcap"), LinkType.DOT11, frames));
    }

    @Test
    void worksOutRatesAsTsharkDoes() throws IOException {
        List<RadiotapBuilder> headers = new ArrayList<>();
        for (int mcs = 0; mcs <= 76; mcs++) {
            if (mcs != 32) { // 6 Mbit/s in the standard, and 6.23 in tshark 4.0
                headers.add(Radiotap.builder().set(RadiotapField.MCS, 7, mcs % 2 | (mcs % 3 == 0 ? 4 : 0), mcs));
            }
        }
        for (int mcs = 0; mcs <= 8; mcs++) {
            for (int width : new int[] {0, 1, 4, 11, 5}) {
                headers.add(Radiotap.builder()
                        .set(RadiotapField.VHT, 0x44, mcs % 2 * 4L, width, mcs << 4 | 2, 0, 0, 0, 0, 0, 0));
            }
        }
        for (int mcs = 0; mcs <= 11; mcs++) {
            headers.add(Radiotap.builder()
                    .set(RadiotapField.HE, 0x4020, 2, mcs << 8, 0, mcs % 3 << 4 | mcs % 4, 1 + mcs % 2));
        }
        byte[] ack = Dot11Frame.builder(FrameKind.ACK).toBytes();

        assertAgreesWithTshark(Frames.write(
                directory.resolve("rates.pcap"),
                LinkType.RADIOTAP,
                headers.stream()
                        .map(header -> Frames.join(header.toBytes(), ack))
                        .toList()));
    }

    @Test
    void showsAllWholeFramesOfACutCaptureAndWarns() throws IOException {
        Path capture = Frames.pcap(directory.resolve("cut.txt"), 3, 100);
        Files.write(capture, Arrays.copyOf(Files.readAllBytes(capture), 24 + 2 * 116 + 50));

        Shell.Result inspect = Shell.fadewire("inspect", capture);
        Shell.Result replay = Shell.fadewire("replay", capture, directory.resolve("out"), "--seed", 1);

        assertThat(inspect.ok()).hasLineCount(2).contains("02:00:00:00:00:01 > 02:00:00:00:00:02");
        assertThat(replay.ok()).containsPattern("delivered +2\\n");
        assertThat(List.of(inspect.err(), replay.err()))
                .allSatisfy(err -> assertThat(err).hasLineCount(1).contains("warning", "offset 256"));
    }

    @Test
    void keepsAFramesTextAsTextAndGoesOnAfterAMalformedOne() throws IOException {
        byte[] probe = Dot11Frame.builder(FrameKind.PROBE_REQUEST)
                .append(Element.ssid("a\"\n\033[2J\u00e9"))
                .toBytes();
        Path capture =
                Frames.write(directory.resolve("odd.pcap"), LinkType.DOT11, List.of(new byte[] {8, 0, 0}, probe));

        assertThat(Shell.fadewire("inspect", capture).ok())
                .hasLineCount(2)
                .contains("[malformed: ", "a\"\\x0a\\x1b[2J\u00e9");
        assertThat(inspect(capture).get(1).get("ssid").asText()).isEqualTo("a\"\n\033[2J\u00e9");
    }

    private static void assertAgreesWithTshark(Path capture) throws IOException {
        List<String> names = FIELDS.values().stream().flatMap(List::stream).toList();
        List<List<String>> rows = Tshark.fields(capture, "frame.encap_type", names.toArray(String[]::new));
        List<JsonNode> frames = inspect(capture);
        assertThat(frames).isNotEmpty().hasSameSizeAs(rows);
        List<String> differences = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            for (Map.Entry<String, List<String>> key : FIELDS.entrySet()) {
                List<String> row = rows.get(i);
                String theirs = key.getValue().stream()
                        .map(field -> row.get(names.indexOf(field)))
                        .filter(value -> !value.isEmpty())
                        .findFirst()
                        .orElse("");
                if (!agree(frames.get(i), key.getKey(), theirs)) {
                    differences.add(key.getKey() + " is '" + theirs + "' to tshark in " + frames.get(i));
                }
            }
        }
        assertThat(differences).as(capture.toString()).isEmpty();
    }

    private static boolean agree(JsonNode frame, String key, String theirs) {
        JsonNode ours = frame.path(key);
        if (theirs.isEmpty() && key.equals("time")) {
            return true; // a simple packet block, which gets the time of the frame before it
        }
        if (theirs.isEmpty() && key.equals("fcs") && ours.asText().equals("bad")) {
            return frame.get("kind").asText().startsWith("802.11 version"); // tshark stops before it checks these
        }
        if (theirs.isEmpty() || ours.isMissingNode()) {
            return theirs.isEmpty() == ours.isMissingNode();
        }
        return switch (key) {
            case "ra", "ta" -> ours.asText().equals(theirs);
            case "retry" -> ours.asBoolean() == theirs.matches("1|True");
            case "fcs" -> ours.asText().equals(theirs.equals("1") ? "good" : "bad");
            case "time" ->
                (ours.asDouble() < 0 ? ours.decimalValue().add(WRAP_AROUND) : ours.decimalValue())
                                .compareTo(new BigDecimal(theirs))
                        == 0;
            // tshark's tables hold one stream's rate to 0.1 Mbit/s, and there are up to two streams here.
            case "rate_mbit" -> Math.abs(ours.asDouble() - Double.parseDouble(theirs)) <= 0.1 + 1e-9;
            default -> ours.asLong() == Long.decode(theirs);
        };
    }

    private static List<JsonNode> inspect(Path capture) throws IOException {
        try (MappingIterator<JsonNode> lines = new ObjectMapper()
                .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .readerFor(JsonNode.class)
                .readValues(Shell.fadewire("inspect", "--json", capture).ok())) {
            return lines.readAll();
        }
    }

    private static List<List<String>> digest(Path capture) {
        return Tshark.fields(
                capture, "frame.encap_type", "frame.encap_type", "frame.len", "frame.md5_hash", "frame.comment");
    }
}
