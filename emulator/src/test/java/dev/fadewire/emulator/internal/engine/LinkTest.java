package dev.fadewire.emulator.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.internal.Odds;
import dev.fadewire.emulator.internal.SizedFrame;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.SettingsTest;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LinkTest {
    private static final long MILLI = 1_000_000;
    private static final String[] BUSY = {
        "rate",
        "2mbit",
        "delay",
        "5ms",
        "jitter",
        "4ms",
        "queue",
        "5",
        "bpa",
        "erf:scale=0.05",
        "channel",
        "gilbert-elliott:good=20ms,bad=5ms,ber-good=2e-5,ber-bad=1e-3"
    };

    private record Arrival(int port, int id, long timeNanos) {}

    private static final class Arrivals implements FrameListener<SizedFrame> {
        final List<Arrival> all = new ArrayList<>();

        @Override
        public void delivered(int port, SizedFrame frame, long timeNanos) {
            all.add(new Arrival(port, frame.id(), timeNanos));
        }

        List<Long> times() {
            return all.stream().map(Arrival::timeNanos).toList();
        }
    }

    private final Arrivals arrivals = new Arrivals();

    @Test
    void aFrameTakesNoTimeWithoutARate() {
        offerAtOnce(link("queue", "0"), 3, 1500);

        assertThat(arrivals.times()).containsExactly(0L, 0L, 0L);
    }

    @Test
    void sendsOneFrameAtATimeAndThenDelaysIt() {
        offerAtOnce(link("rate", "8mbit", "delay", "20ms"), 3, 1000);

        assertThat(arrivals.times()).containsExactly(21 * MILLI, 22 * MILLI, 23 * MILLI);
    }

    @Test
    void keepsARateWhoseFramesTakeAFractionOfANanosecond() {
        offerAtOnce(link("rate", "10gbit"), 1000, 64);

        assertThat(arrivals.times()).last().isEqualTo(51_200L);
    }

    @Test
    void takesTheLongerOfAirtimeAndRate() {
        offerAtOnce(link("channel", "dot11g:rate=54,snr=40dB", "rate", "100mbit"), 1, 1536);
        offerAtOnce(link("channel", "dot11g:rate=54,snr=40dB", "rate", "1mbit"), 1, 1536);

        assertThat(arrivals.times()).containsExactly(254_000L, 12_288_000L);
    }

    @Test
    void queuesOnlyFramesThatWait() {
        Engine<SizedFrame> link = link("rate", "8mbit", "queue", "2", "delay", "1s");
        offerAtOnce(link, 10, 1000);

        assertThat(arrivals.all).extracting(Arrival::id).containsExactly(0, 1, 2);
        assertThat(link.counters(0).lost(DropReason.QUEUE)).isEqualTo(7);
    }

    @Test
    void holdsAnyNumberOfFramesInTheDelayLine() {
        Engine<SizedFrame> link = link("delay", "1s", "queue", "1", "rate", "1gbit");
        for (int i = 0; i < 10_000; i++) {
            link.offer(0, new SizedFrame(i, 1500), i * MILLI / 2, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        assertThat(arrivals.all)
                .extracting(Arrival::id)
                .isEqualTo(IntStream.range(0, 10_000).boxed().toList());
    }

    @Test
    void jitterIsUniform() {
        Engine<SizedFrame> link = link("delay", "10ms", "jitter", "2ms");
        for (int i = 0; i < 40_000; i++) {
            link.offer(0, new SizedFrame(i, 100), i * 20L * MILLI, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        Map<Long, Long> byMilli = arrivals.all.stream()
                .collect(Collectors.groupingBy(
                        arrival -> arrival.timeNanos() % (20 * MILLI) / MILLI, Collectors.counting()));
        assertThat(byMilli).containsOnlyKeys(8L, 9L, 10L, 11L);
        byMilli.values().forEach(count -> Odds.assertBinomial(count, 40_000, 0.25));
    }

    @Test
    void jitterKeepsOrderAndCausality() {
        Engine<SizedFrame> link = link("delay", "1ms", "jitter", "50ms");
        for (int i = 0; i < 5000; i++) {
            link.offer(0, new SizedFrame(i, 100), i * MILLI, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        assertThat(arrivals.all).hasSize(5000).allMatch(arrival -> arrival.timeNanos() >= arrival.id() * MILLI);
        assertThat(arrivals.all).extracting(Arrival::id).isSorted();
        assertThat(arrivals.times()).isSorted();
    }

    @Test
    void accountsForEveryFrameAtEveryMoment() {
        Engine<SizedFrame> link = link(BUSY);
        Counters counters = link.counters(0);
        for (int i = 0; i < 5000; i++) {
            link.offer(0, new SizedFrame(i, 300), i * MILLI, arrivals);

            assertThat(counters.received()).isEqualTo(i + 1);
            assertThat(counters.delivered()).isEqualTo(arrivals.all.size());
            assertThat(counters.delivered()
                            + counters.lost(DropReason.CHANNEL)
                            + counters.lost(DropReason.QUEUE)
                            + counters.inside())
                    .isEqualTo(i + 1);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        assertThat(counters.inside()).isZero();
        assertThat(List.of(counters.lost(DropReason.CHANNEL), counters.lost(DropReason.QUEUE)))
                .allMatch(count -> count > 100);
    }

    @Test
    void deliversDamagedFramesButNotErasedOnes() {
        Engine<SizedFrame> damaging = link("channel", "ber:p=1", "damaged", "deliver");
        offerAtOnce(damaging, 5, 10);
        offerAtOnce(link("channel", "loss:p=1", "damaged", "deliver"), 5, 10);

        assertThat(arrivals.all).hasSize(5);
        assertThat(damaging.counters(0).damaged()).isEqualTo(5);
    }

    @Test
    void doesNotDependOnHowOftenItIsAdvanced() {
        Engine<SizedFrame> link = link(BUSY);
        for (int i = 0; i < 3000; i++) {
            link.offer(0, new SizedFrame(i, 300), i * MILLI, arrivals);
            link.advance(i * MILLI + 333, arrivals);
            link.advance(i * MILLI + 777_777, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        assertThat(arrivals.all).isEqualTo(play(link(BUSY), 0, 3000));
    }

    @Test
    void keepsItsDirectionsIndependent() {
        Engine<SizedFrame> link = link(BUSY);
        for (int i = 0; i < 3000; i++) {
            link.offer(1, new SizedFrame(i, 300), i * MILLI, arrivals);
            link.offer(0, new SizedFrame(i, 300), i * MILLI, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);

        Map<Integer, List<Arrival>> byPort = arrivals.all.stream().collect(Collectors.groupingBy(Arrival::port));
        assertThat(byPort.get(0)).isEqualTo(play(link(BUSY), 0, 3000));
        assertThat(byPort.get(1).stream().map(Arrival::id).toList())
                .isNotEqualTo(byPort.get(0).stream().map(Arrival::id).toList());
    }

    @Test
    void aCopyDoesWhatTheOriginalDoesUntilItIsReseeded() {
        Engine<SizedFrame> link = link(BUSY);
        for (int i = 0; i < 1000; i++) {
            link.offer(0, new SizedFrame(i, 300), i * MILLI, arrivals);
        }
        Engine<SizedFrame> copy = link.copy();
        Engine<SizedFrame> branch = link.copy();
        branch.reseed(8);

        List<Arrival> original = play(link, 1000, 3000);
        assertThat(play(copy, 1000, 3000)).isEqualTo(original);
        assertThat(play(branch, 1000, 3000)).isNotEqualTo(original).startsWith(original.get(0));
    }

    @Test
    void refusesTimeThatGoesBack() {
        Engine<SizedFrame> link = link();
        link.advance(5, arrivals);

        assertThatThrownBy(() -> link.advance(4, arrivals)).isInstanceOf(IllegalArgumentException.class);
    }

    private void offerAtOnce(Engine<SizedFrame> link, int frames, int bytes) {
        for (int i = 0; i < frames; i++) {
            link.offer(0, new SizedFrame(i, bytes), 0, arrivals);
        }
        link.advance(TimedQueue.NEVER, arrivals);
    }

    private static List<Arrival> play(Engine<SizedFrame> link, int from, int to) {
        Arrivals played = new Arrivals();
        for (int i = from; i < to; i++) {
            link.offer(0, new SizedFrame(i, 300), i * MILLI, played);
        }
        link.advance(TimedQueue.NEVER, played);
        return played.all;
    }

    private static Engine<SizedFrame> link(String... keysAndValues) {
        Settings settings = SettingsTest.settings(keysAndValues);
        return Plan.link("test", settings, settings, List.of())
                .<SizedFrame>start()
                .engine();
    }
}
