package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.InProcess;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Talker;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.queue.DropReason;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CapturedFrame;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of lockstep, with small simulators that check each of them as they run. Ns3IT has the real one. */
class LockstepIT {
    private static final long MILLI = 1_000_000;
    private static final String LOSSY = "rate 2mbit delay 3ms jitter 2ms queue 4 seed 5 channel"
            + " gilbert-elliott:good=20ms,bad=5ms,ber-good=2e-5,ber-bad=1e-3";

    @TempDir
    Path directory;

    /** Sends a frame each millisecond from its first station, and passes on what it gets a few times. */
    private static final class Simulator {
        @SuppressWarnings("ArrayRecordComponent") // never compared
        private record Event(long time, long order, int station, byte[] frame, boolean isArrival) {}

        final List<String> log = new ArrayList<>();
        private final PriorityQueue<Event> events =
                new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
        private final Talker talker;
        private final int hops;
        private final Random dawdle;
        private long order;
        private long now;

        Simulator(Talker talker, int frames, int hops, long dawdleSeed) {
            this.talker = talker;
            this.hops = hops;
            dawdle = new Random(dawdleSeed);
            for (int i = 0; i < frames; i++) {
                events.add(new Event(i * MILLI, order++, 0, Frames.numbered(i, 125), false));
            }
        }

        Simulator run() {
            try (talker) {
                for (long horizon = 1; horizon > 0; horizon = awaitGrant()) {
                    while (!events.isEmpty() && events.peek().time() < horizon) {
                        handle(events.remove());
                    }
                    LockSupport.parkNanos(dawdle.nextInt(4) == 0 ? 300_000 : 0);
                    talker.advance(
                            events.isEmpty() ? Talker.NEVER : events.peek().time());
                }
                return this;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void handle(Event event) throws IOException {
            now = event.time();
            if (event.isArrival()) {
                log.add(now + " " + Frames.numberOf(event.frame()) + " at " + event.station() + " after "
                        + event.frame()[20]);
            }
            if (event.frame()[20]++ <= hops) {
                talker.frame(now, 0, event.frame());
            }
        }

        /** 0 at the end. */
        private long awaitGrant() throws IOException {
            Talker.Heard heard = talker.next();
            for (; heard.type() == Talker.FRAME; heard = talker.next()) {
                assertThat(heard.time()).as("a frame's arrival").isGreaterThanOrEqualTo(now);
                events.add(new Event(heard.time(), order++, heard.station(), heard.frame(), true));
            }
            assertThat(heard.type()).isIn(Talker.GRANT, Talker.END);
            return heard.type() == Talker.END ? 0 : heard.time();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {LOSSY, "channel loss:p=10% seed 5", "channel dot11g:snr=17dB seed 5"})
    void aRingOfThreeGivesTheSameWhoeverComesFirstOrRunsFaster(String options) throws IOException {
        List<List<String>> first = ring(options, 1, 0, 1, 2);

        assertThat(first).allMatch(log -> log.size() > 150);
        assertThat(ring(options, 2, 2, 0, 1)).isEqualTo(first);
    }

    @Test
    void deliversWhatAReplayDeliversAtTheSameTimes() throws IOException {
        Path out = directory.resolve("out.pcap");
        List<String> words = Shell.words(LOSSY);
        List<String> flags = IntStream.range(0, words.size())
                .mapToObj(i -> (i % 2 == 0 ? "--" : "") + words.get(i))
                .toList();
        Shell.fadewire("replay", Frames.pcap(directory.resolve("in.pcap"), 500, 125), out, flags)
                .ok();
        List<String> replayed = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(out)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                replayed.add((frame.timeNanos() - Frames.EPOCH_NANOS) + " "
                        + frame.data().getInt(14) + " at 0 after 1");
            }
        }

        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, LOSSY, "sim:0", "sim:0")) {
            List<Simulator> both = runAll(List.of(
                    new Simulator(Talker.join(run.port(0), "one", "a"), 500, 0, 1),
                    new Simulator(Talker.join(run.port(0), "two", "b"), 0, 0, 2)));

            assertThat(both.get(1).log).isEqualTo(replayed).hasSizeBetween(300, 490);
        }
    }

    @Test
    void skipsIdleTimeAndLetsTheIdleSleep() throws IOException {
        long hour = 3_600_000 * MILLI;
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "delay 1ms", "sim:0", "sim:0");
                Talker a = Talker.join(run.port(0), "one", "a");
                Talker b = Talker.join(run.port(0), "two", "b")) {
            b.advance(Talker.NEVER);

            assertThat(a.advance(hour).expect(Talker.GRANT).time()).isEqualTo(hour + MILLI);
            a.frame(hour, 0, Frames.numbered(1, 60)).say(Talker.END, "").expect(Talker.END);
            assertThat(b.expect(Talker.FRAME).time()).isEqualTo(hour + MILLI);
            b.expect(Talker.GRANT);
            b.advance(Talker.NEVER).expect(Talker.END);
            assertThat(run.emulation.stop().durationNanos()).isEqualTo(hour + MILLI);
        }
    }

    /** At 2412 MHz, 20 dBm arrive at -20 dBm after a metre, and 20 dB lower for each factor of ten. */
    @Test
    void movesAndRadioMetadataReachTheChannel() throws IOException {
        try (InProcess run =
                        new InProcess(ClockMode.LOCKSTEP, "channel dot11g:distance=1m delay 1s", "sim:0", "sim:0");
                Talker both = Talker.join(run.port(0), "one", "a", "b")) {
            both.advance(1).expect(Talker.GRANT);
            both.frame(1, 0, Frames.numbered(1, 60)).move(MILLI, 1, 100);
            both.onAir(Talker.FRAME, 2 * MILLI, 0, 0, 6000, Frames.numbered(2, 60))
                    .advance(Talker.NEVER);
            ByteBuffer near = both.expect(Talker.FRAME).body();
            ByteBuffer far = both.expect(Talker.FRAME).body();

            assertThat(List.of(near.getInt(12), near.getInt(16), (int) near.getChar(20), (int) near.get(22)))
                    .containsExactly(42_000, 54_000, 2412, -20);
            assertThat(List.of(far.getInt(12), far.getInt(16), (int) far.get(22)))
                    .containsExactly(142_000, 6000, -60);
        }
    }

    @Test
    void answersForFatesWithoutAnyHorizon() throws IOException {
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, "channel ber:p=1e-3 seed 1", "sim:0", "sim:0");
                Talker both = new Talker(run.port(0)).hello(1, 2, "one", "", 1, "a", "b")) {
            assertThat(both.expect(Talker.WELCOME).body().getLong(11)).isEqualTo(Talker.NEVER);
            int lost = 0;
            for (int i = 1; i <= 2000; i++) {
                lost += both.onAir(Talker.ASK, i * MILLI, 1, 1000, 0, Frames.numbered(i, 100))
                                        .expect(Talker.FATE)
                                        .body()
                                        .get(24)
                                == 6
                        ? 1
                        : 0;
            }
            both.say(Talker.END, "").expect(Talker.END);

            Frames.assertShare(lost, 2000, 1 - Math.pow(1 - 1e-3, 800));
            assertThat(run.emulation.stop().total(List.of(Direction.FORWARD)).lost(DropReason.CHANNEL))
                    .isEqualTo(lost);
        }
    }

    /** Three links, and three simulators that each send on one and receive on the one before. */
    private static List<List<String>> ring(String options, long dawdleSeed, int... joinOrder) throws IOException {
        String[] ends = IntStream.range(0, 6)
                .mapToObj(end -> "sim:0,station=" + (end % 2 == 0 ? "out" : "in") + end / 2)
                .toArray(String[]::new);
        try (InProcess run = new InProcess(ClockMode.LOCKSTEP, options, ends)) {
            Simulator[] simulators = new Simulator[3];
            for (int i : joinOrder) {
                simulators[i] = new Simulator(
                        Talker.join(run.port(0), "s" + i, "out" + i, "in" + (i + 2) % 3), 200, 2, dawdleSeed * 3 + i);
            }
            return runAll(List.of(simulators)).stream()
                    .map(simulator -> simulator.log)
                    .toList();
        }
    }

    private static List<Simulator> runAll(List<Simulator> simulators) {
        List<CompletableFuture<Simulator>> running = simulators.stream()
                .map(simulator -> CompletableFuture.supplyAsync(simulator::run, work -> new Thread(work).start()))
                .toList();
        return running.stream().map(CompletableFuture::join).toList();
    }
}
