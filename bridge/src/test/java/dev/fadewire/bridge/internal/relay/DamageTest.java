package dev.fadewire.bridge.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import java.nio.ByteBuffer;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamageTest {
    /** The payload stands at 14 in the Ethernet frame, and at 32 in the MPDU. */
    @ParameterizedTest
    @ValueSource(strings = {"ber:p=2e-3", "dot11g:rate=54,snr=15dB"})
    void deliversTheVeryBitsThatTheAirViewShowsAsHit(String channel) throws FormatException {
        Settings settings = Settings.DEFAULTS.with(Setting.CHANNEL, channel).with(Setting.DELIVER_DAMAGED, "deliver");
        Rig rig = new Rig(settings, LinkType.ETHERNET);
        ByteBuffer sent = ByteBuffer.allocate(214).putShort(12, (short) 0x0800);
        for (int i = 0; i < 300; i++) {
            rig.offer(LinkType.ETHERNET, sent, i * 1_000_000L);
        }
        rig.finish();

        assertThat(rig.counters().damaged()).isGreaterThan(200);
        for (int i = 0; i < 300; i++) {
            ByteBuffer received = rig.delivered.get(i).bytes();
            RadioFrame heard =
                    RadioFrame.find(LinkType.RADIOTAP, rig.air.get(i).bytes()).orElseThrow();
            ByteBuffer mpdu = heard.radiotap().orElseThrow().payload();
            assertThat(received.slice(0, 12)).isEqualTo(mpdu.slice(4, 12));
            assertThat(received.slice(12, 202)).isEqualTo(mpdu.slice(30, 202));
            assertThat(heard.fcs() == Fcs.Status.BAD)
                    .isEqualTo(heard.isFlaggedBad())
                    .isEqualTo(!rig.air.get(i).comments().isEmpty());
        }
    }

    @Test
    void saysHowManyBitsItFlipped() throws FormatException {
        Settings settings =
                Settings.DEFAULTS.with(Setting.CHANNEL, "ber:p=0.05").with(Setting.DELIVER_DAMAGED, "deliver");
        Rig rig = new Rig(settings, LinkType.ETHERNET).offer(LinkType.ETHERNET, ByteBuffer.allocate(100), 0);

        int flipped = BitSet.valueOf(rig.delivered.get(0).bytes()).cardinality();
        assertThat(rig.air.get(0).comments())
                .containsExactly("damaged, and delivered: " + flipped + " bit errors (ber)");
    }
}
