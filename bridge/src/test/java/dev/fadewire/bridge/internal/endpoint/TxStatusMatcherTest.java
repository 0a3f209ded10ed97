package dev.fadewire.bridge.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class TxStatusMatcherTest {
    private final TxStatusMatcher echoes = new TxStatusMatcher();

    @Test
    void knowsADriversReportOnceForEachInjection() {
        echoes.expect(frame(false, 0, "mine"));

        assertThat(echoes.isOwnTxStatus(frame(false, 0, "mine")))
                .as("the same frame from another station")
                .isFalse();
        assertThat(echoes.isOwnTxStatus(frame(true, 0, "theirs")))
                .as("another program's injection")
                .isFalse();
        assertThat(echoes.isOwnTxStatus(frame(true, 99, "mine"))).isTrue();
        assertThat(echoes.isOwnTxStatus(frame(true, 99, "mine"))).isFalse();
    }

    private static ByteBuffer frame(boolean txFlags, int sequence, String body) {
        ByteBuffer bytes = ByteBuffer.allocate(100);
        Radiotap.builder()
                .set(txFlags ? RadiotapField.TX_FLAGS : RadiotapField.RX_FLAGS, 0)
                .writeTo(bytes);
        Dot11Frame.builder(FrameKind.DATA)
                .sequence(sequence)
                .body(UTF_8.encode(body))
                .writeTo(bytes);
        return bytes.flip();
    }
}
