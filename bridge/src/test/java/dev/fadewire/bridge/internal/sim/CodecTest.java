package dev.fadewire.bridge.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The golden messages of docs/protocol-vectors.txt, from Fadewire's side. */
class CodecTest {
    private static final String ETHERNET = "ffffffffffff02000000000188b5cafe";

    @Test
    void readsWhatSimulatorsSend() throws IOException {
        assertThat(Codec.read(vector("hello")))
                .isEqualTo(new Message.Hello(
                        2,
                        "ns-3",
                        "key",
                        List.of(new Message.Claim("a", false, 1), new Message.Claim("b", true, 105))));
        assertThat(Codec.read(vector("frame")))
                .isEqualTo(
                        new Message.OnAir(MessageType.FRAME, 1_500_000_000, 1, 1, RadioFields.NONE, bytes(ETHERNET)));
        assertThat(Codec.read(vector("ask")))
                .isEqualTo(new Message.OnAir(
                        MessageType.ASK,
                        2_000_000_000,
                        0,
                        105,
                        new RadioFields(152_000, 2000, 2437, 20, -128, 1),
                        bytes("d4000000020000000001")));
        assertThat(Codec.read(vector("move"))).isEqualTo(new Message.Move(1_000_000, 1, new Position(40, -1.5, 0)));
        assertThat(Codec.read(vector("advance"))).isEqualTo(new Message.Time(MessageType.ADVANCE, Long.MAX_VALUE));
        assertThat(Codec.read(vector("error"))).isEqualTo(new Message.Text(MessageType.ERROR, "oops"));
    }

    @Test
    void writesWhatFadewireSends() throws IOException {
        RadioFields damaged = RadioFields.of(new Reception(true, true, 34_000, 54_000_000, 2412e6, -77.7, -96.7));
        RadioFields lost = RadioFields.of(new Reception(false, true, 152_000, 2_000_000, 2437e6, -77.7, -96.7));

        assertThat(written(new Message.Welcome(2, 1_000_000, 1))).isEqualTo(vector("welcome"));
        assertThat(written(new Message.OnAir(MessageType.FRAME, 2_000_000_000, 0, 1, damaged, bytes(ETHERNET))))
                .isEqualTo(vector("delivery"));
        assertThat(written(new Message.OnAir(MessageType.FATE, 2_000_000_000, 0, 105, lost, Bytes.NONE)))
                .isEqualTo(vector("fate"));
        assertThat(written(new Message.Time(MessageType.GRANT, 2_000_000_000))).isEqualTo(vector("grant"));
        assertThat(written(new Message.Carrier(2_000_000_000, 1, true))).isEqualTo(vector("carrier"));
        assertThat(written(new Message.Text(MessageType.END, ""))).isEqualTo(vector("end"));
        assertThat(written(new Message.Text(MessageType.NOTICE, "\u00b5s"))).isEqualTo(vector("notice"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hello", "move", "advance", "error", "fate"})
    void refusesAMessageThatIsCutAnywhere(String name) throws IOException {
        ByteBuffer whole = vector(name);
        for (int length = 0; length < whole.limit(); length++) {
            ByteBuffer cut = whole.slice(0, length);

            assertThatThrownBy(() -> Codec.read(cut)).isInstanceOf(FormatException.class);
        }
    }

    private static ByteBuffer written(Message message) {
        ByteBuffer out = ByteBuffer.allocate(100);
        ByteBuffer payload = Codec.write(message, out);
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
