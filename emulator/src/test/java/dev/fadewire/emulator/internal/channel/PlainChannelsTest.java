package dev.fadewire.emulator.internal.channel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.emulator.internal.Odds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainChannelsTest {
    @ParameterizedTest
    @CsvSource({
        "none, 0",
        "loss:p=0, 0",
        "loss:p=1%, 0.01",
        "loss:p=100%, 1",
        "ber:p=0, 0",
        "ber:p=1e-5, 0.07688402",
        "ber:p=1, 1"
    })
    void losesItsShareOfFrames(String channel, double per) {
        long losses = new ChannelRig(channel).losses(300_000, 1000, 1000, 0);

        if (per == 0 || per == 1) {
            assertThat(losses).isEqualTo((long) (300_000 * per));
        } else {
            Odds.assertBinomial(losses, 300_000, per);
        }
    }

    @Test
    void hitsEveryBitPositionAlike() {
        ChannelRig rig = new ChannelRig("ber:p=0.2");
        long[] errorBits = new long[16];
        for (int i = 0; i < 100_000; i++) {
            rig.send(i, 2, 0).errorBits().stream().forEach(bit -> errorBits[bit]++);
        }

        for (long count : errorBits) {
            Odds.assertBinomial(count, 100_000, 0.2);
        }
    }

    @Test
    void hitsAllBitsAtARateOfOne() {
        assertThat(new ChannelRig("ber:p=1").send(0, 10, 0).errorBits().cardinality())
                .isEqualTo(80);
    }

    @Test
    void erasesWithoutHittingBits() {
        Transmission transmission = new ChannelRig("loss:p=1").send(0, 10, 0);

        assertThat(transmission.fate()).isEqualTo(Fate.ERASED);
        assertThat(transmission.explain()).isEqualTo("whole frame (loss)");
    }

    @Test
    void givesTheSameFatesWhetherOrNotPositionsAreAskedFor() {
        ChannelRig asked = new ChannelRig("ber:p=1e-3");
        ChannelRig unasked = new ChannelRig("ber:p=1e-3");

        for (int i = 0; i < 10_000; i++) {
            assertThat(!asked.send(i, 100, 0).errorBits().isEmpty()).isEqualTo(unasked.loses(i, 100, 0));
        }
    }
}
