package dev.fadewire.bridge.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.dot11.Amsdu;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Builder;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.Msdu;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.ethernet.VlanTag;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are 802.11 already, and links whose ends differ. */
class Dot11FramesTest {
    private static final Settings DOT11G = Settings.DEFAULTS.with(Setting.CHANNEL, "dot11g:rate=54,snr=10dB");
    private static final MacAddress STATION = MacAddress.of("02:00:00:00:00:01");
    private static final EthernetFrame ETHERNET = new EthernetFrame(
            MacAddress.BROADCAST, STATION, List.of(new VlanTag(VlanTag.CUSTOMER, 5)), 0x88b5, ByteBuffer.allocate(60));

    /** An MPDU of 100 bytes. At 10 dB, 54 Mbit/s loses every frame and the slow rates none. */
    @ParameterizedTest
    @CsvSource({"2, 0, 992", "4, 2, 496", "11, 0, 338", "22, 2, 169", "12, 0, 166", "48, 0, 62"})
    void aFrameGoesAtItsOwnRate(int halfMbits, int flags, long micros) throws FormatException {
        ByteBuffer frame =
                radiotap(Radiotap.builder().set(RadiotapField.RATE, halfMbits).set(RadiotapField.FLAGS, flags), data());
        Rig rig = new Rig(DOT11G, LinkType.RADIOTAP)
                .offer(LinkType.RADIOTAP, frame, 0)
                .finish();

        assertThat(rig.delivered).containsExactly(new Rig.Seen(1000 * micros, Rig.hex(frame), List.of()));
        assertThat(Radiotap.parse(rig.air.get(0).bytes()).rateMbit()).hasValue(halfMbits / 2.0);
        assertThat(rig.warnings).isEmpty();
    }

    @Test
    void aRateWithoutAModelFallsBackWithOneWarning() throws FormatException {
        Rig rig = new Rig(DOT11G, LinkType.RADIOTAP)
                .offer(LinkType.RADIOTAP, radiotap(Radiotap.builder().set(RadiotapField.MCS, 7, 0, 33), data()), 0)
                .offer(LinkType.RADIOTAP, radiotap(Radiotap.builder().set(RadiotapField.RATE, 44), data()), 0)
                .finish();

        assertThat(rig.counters().lost(DropReason.CHANNEL)).isEqualTo(2);
        assertThat(Radiotap.parse(rig.air.get(0).bytes()).rateMbit()).hasValue(54);
        assertThat(rig.warnings).singleElement().asString().contains("39.0 Mbit/s", "at 54 Mbit/s");
    }

    @Test
    void damageSparesTheRadiotapHeaderAndSetsItsFlag() throws FormatException {
        Settings settings = Settings.DEFAULTS.with(Setting.CHANNEL, "ber:p=1").with(Setting.DELIVER_DAMAGED, "deliver");
        ByteBuffer sent =
                radiotap(Radiotap.builder().set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END), data().withFcs());
        ByteBuffer received = new Rig(settings, LinkType.RADIOTAP)
                .offer(LinkType.RADIOTAP, sent, 0)
                .delivered
                .get(0)
                .bytes();

        assertThat(Rig.hex(received.slice(0, 9))).isEqualTo("000009000200000050");
        assertThat(IntStream.range(9, sent.limit())).allMatch(i -> received.get(i) == (byte) ~sent.get(i));
    }

    @ParameterizedTest
    @ValueSource(ints = {LinkType.RADIOTAP, LinkType.DOT11})
    void ethernetCrossesADot11HopUnchanged(int middle) throws FormatException {
        ByteBuffer sent = ByteBuffer.wrap(ETHERNET.toBytes());
        ByteBuffer onAir = new Rig(Settings.DEFAULTS, middle)
                .offer(LinkType.ETHERNET, sent, 0)
                .delivered
                .get(0)
                .bytes();
        Rig back = new Rig(Settings.DEFAULTS, LinkType.ETHERNET).offer(middle, onAir, 0);

        assertThat(RadioFrame.find(middle, onAir).orElseThrow().frame().transmitter())
                .contains(STATION);
        assertThat(back.delivered).extracting(Rig.Seen::bytes).containsExactly(sent);
    }

    @Test
    void radiotapAndBareFramesConvertBothWays() throws FormatException {
        ByteBuffer bare = ByteBuffer.wrap(data().sequence(77).toBytes());
        ByteBuffer wrapped = new Rig(Settings.DEFAULTS, LinkType.RADIOTAP)
                .offer(LinkType.DOT11, bare, 0)
                .delivered
                .get(0)
                .bytes();
        Rig back = new Rig(Settings.DEFAULTS, LinkType.DOT11).offer(LinkType.RADIOTAP, wrapped, 0);

        assertThat(RadioFrame.find(LinkType.RADIOTAP, wrapped).orElseThrow().fcs())
                .isEqualTo(Fcs.Status.GOOD);
        assertThat(back.delivered).extracting(Rig.Seen::bytes).containsExactly(bare);
    }

    @Test
    void anEthernetEndGetsAggregatesSplitAndFragmentsJoined() throws FormatException {
        Amsdu two = new Amsdu(List.of(Msdu.of(ETHERNET), Msdu.of(ETHERNET)));
        Rig rig = new Rig(Settings.DEFAULTS, LinkType.ETHERNET);
        rig.offer(
                LinkType.DOT11,
                ByteBuffer.wrap(Dot11Frame.builder(FrameKind.QOS_DATA)
                        .qosControl(DataFrame.QOS_AMSDU)
                        .append(two)
                        .toBytes()),
                0);
        for (byte[] fragment : data().toFragments(30)) {
            rig.offer(LinkType.DOT11, ByteBuffer.wrap(fragment), 0);
        }

        assertThat(rig.delivered)
                .hasSize(3)
                .extracting(Rig.Seen::bytes)
                .containsOnly(ByteBuffer.wrap(ETHERNET.toBytes()));
        assertThat(rig.counters().delivered()).isEqualTo(rig.counters().received());
    }

    @Test
    void fragmentsCountAsDeliveredOnlyWithTheirFrame() throws FormatException {
        List<byte[]> fragments = data().toFragments(30);
        Rig rig = new Rig(Settings.DEFAULTS, LinkType.ETHERNET);
        for (int index : new int[] {0, 2, 0, 1}) { // a gap, and then a fresh start
            rig.offer(LinkType.DOT11, ByteBuffer.wrap(fragments.get(index)), 0);
        }

        assertThat(rig.counters().delivered()).isZero();
        assertThat(rig.counters().inside()).isEqualTo(2);
        assertThat(rig.counters().lost(DropReason.UNCONVERTIBLE)).isEqualTo(2);
    }

    @Test
    void aFrameWhoseHeaderWasCutKeepsItsRateAndLength() throws FormatException {
        ByteBuffer frame = radiotap(Radiotap.builder().set(RadiotapField.RATE, 12), data());
        Rig rig = new Rig(DOT11G, LinkType.RADIOTAP);
        rig.offer(rig.pool.take(20).fill(LinkType.RADIOTAP, frame.slice(0, 20), frame.limit(), null), 0)
                .finish();

        assertThat(rig.delivered).extracting(Rig.Seen::timeNanos).containsExactly(166_000L);
        assertThat(Radiotap.parse(rig.air.get(0).bytes()).payload()).isEqualTo(frame.slice(9, 11));
    }

    @Test
    void zerosInPlaceOfAnFcsAreNoWrongOne() throws FormatException {
        ByteBuffer frame =
                radiotap(Radiotap.builder().set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END), data().withFcs());
        frame.putInt(frame.limit() - Fcs.BYTES, 0);

        assertThat(new Rig(Settings.DEFAULTS, LinkType.ETHERNET)
                        .offer(LinkType.RADIOTAP, frame, 0)
                        .finish()
                        .delivered)
                .extracting(Rig.Seen::bytes)
                .containsExactly(ByteBuffer.wrap(ETHERNET.toBytes()));
    }

    @Test
    void whatAnEthernetEndCannotUseIsCounted() throws FormatException {
        RadiotapBuilder withFcs = Radiotap.builder().set(RadiotapField.FLAGS, RadiotapFlags.FCS_AT_END);
        ByteBuffer withWrongFcs = radiotap(withFcs, data().withFcs());
        withWrongFcs.putInt(withWrongFcs.limit() - Fcs.BYTES, 1);
        Rig rig = new Rig(Settings.DEFAULTS, LinkType.ETHERNET)
                .offer(LinkType.RADIOTAP, radiotap(Radiotap.builder(), Dot11Frame.builder(FrameKind.ACK)), 0)
                .offer(LinkType.RADIOTAP, radiotap(Radiotap.builder(), data().flag(FrameFlag.PROTECTED, true)), 0)
                .offer(LinkType.RADIOTAP, withWrongFcs, 0);

        assertThat(rig.delivered).isEmpty();
        assertThat(rig.counters().lost(DropReason.UNCONVERTIBLE)).isEqualTo(3);
        assertThat(Radiotap.parse(rig.air.get(2).bytes()).hasFlag(RadiotapFlags.BAD_FCS))
                .isTrue();
    }

    /** Whatever a live frame holds, it is counted, and the link goes on. */
    @ParameterizedTest
    @ValueSource(ints = {LinkType.ETHERNET, LinkType.RADIOTAP, LinkType.DOT11})
    void survivesAnyBytes(int far) {
        Random random = new Random(6);
        Rig rig = new Rig(DOT11G.with(Setting.DELIVER_DAMAGED, "deliver"), far);
        RadiotapBuilder header = Radiotap.builder()
                .set(RadiotapField.FLAGS, 0x30)
                .set(RadiotapField.CHANNEL, 2412, 0)
                .set(RadiotapField.RATE, 2);
        int malformed = 0;
        for (int i = 0; i < 20_000; i++) {
            ByteBuffer frame = radiotap(header, data().withFcs());
            frame.put(random.nextInt(20), (byte) random.nextInt())
                    .put(8, (byte) random.nextInt())
                    .limit(random.nextInt(70));
            try {
                rig.offer(LinkType.RADIOTAP, frame, i * 10_000_000L);
            } catch (FormatException e) {
                malformed++;
            }
        }

        assertThat(rig.finish().air).hasSize(20_000 - malformed).hasSizeGreaterThan(2000);
        assertThat(rig.counters().inside())
                .as("first fragments, which an Ethernet end keeps")
                .isBetween(0L, far == LinkType.ETHERNET ? 64L : 0);
    }

    private static Dot11Builder data() {
        return Dot11Frame.builder(FrameKind.DATA).carry(Msdu.of(ETHERNET));
    }

    private static ByteBuffer radiotap(Writable header, Writable frame) {
        return ByteBuffer.allocate(header.length() + frame.length())
                .put(header.toBytes())
                .put(frame.toBytes())
                .flip();
    }
}
