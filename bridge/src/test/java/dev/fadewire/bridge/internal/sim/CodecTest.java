package dev.fadewire.bridge.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.PpduFormat;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The golden messages of docs/protocol-vectors.txt, from Fadewire's side. */
class CodecTest {
    private static final String ETHERNET = "ffffffffffff02000000000188b5cafe";

    @Test
    void readsWhatSimulatorsSend() throws IOException {
        assertThat(Codec.read(vector("hello"), 1))
                .isEqualTo(new Hello(
                        1,
                        2,
                        "ns-3",
                        "key",
                        List.of(
                                new Hello.Claim("a", Hello.Role.FRAMES, 1, 0),
                                new Hello.Claim("b", Hello.Role.FATES, 105, 0)),
                        Hello.Replication.UNKNOWN,
                        false,
                        "",
                        0));
        assertThat(Codec.read(vector("frame"), 1))
                .isEqualTo(new Message.OnAir(
                        MessageType.FRAME, 1_500_000_000, 1, 1, RadioFields.NONE, 0, bytes(ETHERNET)));
        assertThat(Codec.read(vector("ask"), 1))
                .isEqualTo(new Message.OnAir(
                        MessageType.ASK,
                        2_000_000_000,
                        0,
                        105,
                        new RadioFields(152_000, 2000, 2437, 20, -128, 1, null),
                        0,
                        bytes("d4000000020000000001")));
        assertThat(Codec.read(vector("move"), 1))
                .isEqualTo(new Message.Move(1_000_000, 1, new Position(40, -1.5, 0), Position.ORIGIN));
        assertThat(Codec.read(vector("advance"), 1)).isEqualTo(new Message.Time(MessageType.ADVANCE, Long.MAX_VALUE));
        assertThat(Codec.read(vector("error"), 1)).isEqualTo(new Message.Text(MessageType.ERROR, "oops"));
    }

    @Test
    void writesWhatFadewireSends() throws IOException {
        RadioFields damaged = RadioFields.of(new Reception(true, true, 34_000, 54_000_000, null, 2412e6, -77.7, -96.7));
        RadioFields lost = RadioFields.of(new Reception(false, true, 152_000, 2_000_000, null, 2437e6, -77.7, -96.7));

        assertThat(written(new Message.Welcome(2, 1_000_000, 1, List.of()))).isEqualTo(vector("welcome"));
        assertThat(written(new Message.OnAir(MessageType.FRAME, 2_000_000_000, 0, 1, damaged, 0, bytes(ETHERNET))))
                .isEqualTo(vector("delivery"));
        assertThat(written(new Message.OnAir(MessageType.FATE, 2_000_000_000, 0, 105, lost, 0, Bytes.NONE)))
                .isEqualTo(vector("fate"));
        assertThat(written(new Message.Time(MessageType.GRANT, 2_000_000_000))).isEqualTo(vector("grant"));
        assertThat(written(new Message.Carrier(2_000_000_000, 1, true))).isEqualTo(vector("carrier"));
        assertThat(written(new Message.Text(MessageType.END, ""))).isEqualTo(vector("end"));
        assertThat(written(new Message.Text(MessageType.NOTICE, "\u00b5s"))).isEqualTo(vector("notice"));
    }

    @Test
    void readsVersion2() throws IOException {
        assertThat(Codec.read(vector("hello2"), 1))
                .isEqualTo(new Hello(
                        2,
                        2,
                        "ns-3",
                        "",
                        List.of(new Hello.Claim("a", Hello.Role.PAIRS, 127, 0x0200_0000_0001L)),
                        new Hello.Replication(1, 7, true, false),
                        true,
                        "/x",
                        1));
        assertThat(Codec.read(vector("set"), 2)).isEqualTo(new Hello.Option(0, Hello.Option.ALL, "bpa", "ideal"));
        assertThat(Codec.read(vector("frame2"), 2))
                .isEqualTo(new Message.OnAir(
                        MessageType.FRAME, 1_500_000_000, 1, 1, RadioFields.NONE, 9, bytes(ETHERNET)));
        assertThat(Codec.read(vector("hear"), 2))
                .isEqualTo(new Message.Hear(2_000_000_000, 0, 9, 152_000, 0.5, 2, -78, -97));
        assertThat(Codec.read(vector("move2"), 2))
                .isEqualTo(new Message.Move(1_000_000, 1, new Position(40, -1.5, 0), new Position(2, 0, 0)));
        assertThat(Codec.read(vector("count"), 2)).isEqualTo(new Message.Count());
        assertThatThrownBy(() -> Codec.read(vector("count"), 1)).hasMessageContaining("unknown type 17");
    }

    @Test
    void carriesAnMcsInVersion2AndLeavesItOutOfVersion1() throws IOException {
        PhyRate rate = PhyRate.ofIndex(PpduFormat.VHT, 7, 80, 2, 400, true, Band.GHZ_2_4)
                .orElseThrow();
        Supplier<Message> frame = () -> new Message.OnAir(
                MessageType.FRAME,
                1_500_000_000,
                1,
                1,
                new RadioFields(0, 0, 0, -128, -128, 0, rate),
                9,
                bytes(ETHERNET));

        assertThat(Codec.read(vector("mcs"), 2)).isEqualTo(frame.get());
        assertThat(written(frame.get(), 2)).isEqualTo(vector("mcs"));
        assertThat(written(frame.get(), 1)).isEqualTo(vector("frame"));
        assertThatThrownBy(() -> Codec.read(vector("mcs").put(36, (byte) 10), 2))
                .hasMessageContaining("does not have: format 2, MCS 10");
    }

    @Test
    void writesVersion2() throws IOException {
        assertThat(written(new Message.Welcome(2, 0, 1, List.of(true, false)), 2))
                .isEqualTo(vector("welcome2"));
        assertThat(written(
                        new Message.OnAir(
                                MessageType.SENT, 2_000_000_000, 1, 1, RadioFields.GIVEN_UP, 9, bytes(ETHERNET)),
                        2))
                .isEqualTo(vector("sent"));
        assertThat(written(new Message.Release(9), 2)).isEqualTo(vector("release"));
        assertThat(written(new Message.Counted(1, Map.of("lost", 3L)), 2)).isEqualTo(vector("counters"));
    }

    @ParameterizedTest
    @CsvSource({"hello, 1", "move, 1", "advance, 1", "error, 1", "fate, 1", "hello2, 1", "set, 2", "hear, 2", "move2, 2"
    })
    void refusesAMessageThatIsCutAnywhere(String name, int version) throws IOException {
        ByteBuffer whole = vector(name);
        for (int length = 0; length < whole.limit(); length++) {
            ByteBuffer cut = whole.slice(0, length);

            assertThatThrownBy(() -> Codec.read(cut, version)).isInstanceOf(FormatException.class);
        }
    }

    private static ByteBuffer written(Message message) {
        return written(message, 1);
    }

    private static ByteBuffer written(Message message, int version) {
        ByteBuffer out = ByteBuffer.allocate(100);
        ByteBuffer payload = Codec.write(message, version, out);
        return out.put(payload).flip();
    }

    /** Without its length, which is checked. */
    private static ByteBuffer vector(String name) throws IOException {
        String line = Files.readAllLines(Path.of("../docs/protocol-vectors.txt")).stream()
                .filter(each -> each.startsWith(name + " "))
                .findFirst()
                .orElseThrow();
        ByteBuffer message = bytes(line.substring(name.length()).replace(" ", ""));
        assertThat(message.getInt()).isEqualTo(message.remaining());
        return message.slice();
    }

    private static ByteBuffer bytes(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
    }
}
