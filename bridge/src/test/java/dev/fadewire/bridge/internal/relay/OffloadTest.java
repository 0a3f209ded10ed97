package dev.fadewire.bridge.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OffloadTest {
    private static final Settings LOSSY = Settings.DEFAULTS.with(Setting.CHANNEL, "ber:p=1e-5");

    @ParameterizedTest
    @CsvSource({"false, false, drop", "true, false, deliver", "false, true, deliver", "true, true, drop"})
    void superFramesGiveWhatTheirSegmentsGive(boolean ipv6, boolean tagged, String damaged) throws FormatException {
        Settings settings = LOSSY.with(Setting.DELIVER_DAMAGED, damaged).with(Setting.DELAY, "3ms");
        Rig whole = new Rig(settings, LinkType.ETHERNET, true, Long.MAX_VALUE);
        Rig cut = new Rig(settings, LinkType.ETHERNET);

        offerBoth(whole, cut, ipv6, tagged);

        assertThat(whole.delivered).isEqualTo(cut.delivered);
        assertThat(whole.air).isEqualTo(cut.air);
        assertThat(whole.counters().lost(DropReason.CHANNEL) + whole.counters().damaged())
                .isGreaterThan(20);
        assertThat(whole.runs).as("intact runs stay joined").hasSizeLessThan(cut.runs.size() / 3);
    }

    @ParameterizedTest
    @CsvSource({
        "false, 400000, false",
        "true, 400000, false",
        "true, 65520, false",
        "false, 9000, true",
        "true, 9000, true"
    })
    void soDoThoseOfBigTcpAndOfACardsLro(boolean ipv6, int bytes, boolean isJoinedByCard) throws FormatException {
        byte[] payload = new byte[bytes];
        new Random(5).nextBytes(payload);
        TcpFrames frames = new TcpFrames(ipv6, true, 1400, payload);
        Rig whole = new Rig(Settings.DEFAULTS, LinkType.ETHERNET, true, Long.MAX_VALUE);
        Ingress ingress = new Ingress(
                whole.relay,
                whole.pool,
                0,
                new Ingress.Clock() {
                    @Override
                    public long nowNanos() {
                        return 0;
                    }

                    @Override
                    public void afterBatch(Relay relay) {}
                },
                new WarningLog(whole.warnings::add),
                null);
        ingress.receiveFromDevice(
                LinkType.ETHERNET,
                ingress.bigDeviceBuffer(),
                frames.writeTo(ingress.bigDeviceBuffer(), isJoinedByCard));

        assertThat(whole.delivered)
                .extracting(Rig.Seen::hex)
                .isEqualTo(IntStream.range(0, frames.count())
                        .mapToObj(index -> Rig.hex(frames.segment(index)))
                        .toList());
        assertThat(whole.runs).allMatch(segments -> segments * 1400 < 0xffff).hasSizeLessThan(8);
    }

    @Test
    void eachSegmentHasItsOwnTimeAndPlaceInTheQueue() throws FormatException {
        Settings settings =
                LOSSY.with(Setting.RATE, "100mbit").with(Setting.JITTER, "1ms").with(Setting.QUEUE, "50");
        Rig whole = new Rig(settings, LinkType.ETHERNET);
        Rig cut = new Rig(settings, LinkType.ETHERNET);

        offerBoth(whole, cut, false, false);

        assertThat(whole.delivered).isEqualTo(cut.delivered);
        assertThat(whole.counters().lost(DropReason.QUEUE))
                .isEqualTo(cut.counters().lost(DropReason.QUEUE))
                .isPositive();
    }

    @Test
    void refusesFramesBeyondItsMemoryAndRecovers() throws FormatException {
        Rig rig = new Rig(Settings.DEFAULTS.with(Setting.DELAY, "1s"), LinkType.ETHERNET, false, 100_000);
        for (int i = 0; i < 1000; i++) {
            rig.offer(LinkType.ETHERNET, ByteBuffer.allocate(1000), i);
        }
        long admitted = rig.counters().inside();
        rig.relay.advance(2_000_000_000);
        rig.offer(LinkType.ETHERNET, ByteBuffer.allocate(1000), 2_000_000_000).finish();

        assertThat(admitted).isBetween(1L, 100L);
        assertThat(rig.counters().lost(DropReason.OVERLOAD)).isEqualTo(1000 - admitted);
        assertThat(rig.delivered).hasSize((int) admitted + 1);
    }

    private static void offerBoth(Rig whole, Rig cut, boolean ipv6, boolean tagged) throws FormatException {
        Random random = new Random(4);
        for (int i = 0; i < 40; i++) {
            byte[] payload = new byte[1 + random.nextInt(64_000)];
            random.nextBytes(payload);
            TcpFrames frames = new TcpFrames(ipv6, tagged, 1400 + i, payload);
            whole.offer(frames.superFrame(whole.pool), i * 1_000_000L);
            for (int index = 0; index < frames.count(); index++) {
                cut.offer(LinkType.ETHERNET, frames.segment(index), i * 1_000_000L);
            }
        }
        whole.finish();
        cut.finish();
    }
}
