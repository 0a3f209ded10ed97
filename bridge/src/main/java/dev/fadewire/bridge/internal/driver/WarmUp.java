package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.CaptureSink;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.LoopGuard;
import dev.fadewire.bridge.internal.relay.RecentFrames;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.serializers.LinkType;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Warms up the JIT compiler by sending synthetic frames through a copy of the link, so that the first real frames are
 * not late.
 */
final class WarmUp {
    private static final int FRAMES = 20_000;
    private static final long MOST_NANOS = 100_000_000;
    private static final long FRAME_GAP_NANOS = 500_000;
    private static final int LONGEST_FRAME = 1514;

    private record NullSink(int linkType, boolean takesOffload) implements FrameSink, CaptureSink {
        @Override
        public boolean send(Packet packet, long dueNanos, Counters origin) {
            return true;
        }

        /** Captures one direction only, so that the code paths with and without a capture are both compiled. */
        @Override
        public boolean isListening(int sender, int heardBy) {
            return sender == 1 && heardBy == ALL_STATIONS;
        }

        @Override
        public void write(
                int sender, int heardBy, long timeNanos, ByteBuffer frame, int originalLength, List<String> comments) {}
    }

    /** A clock that moves on each time it is read. */
    private static final class SteppingClock implements Ingress.Clock {
        private long nanos;

        @Override
        public long nowNanos() {
            nanos += FRAME_GAP_NANOS;
            return nanos;
        }

        @Override
        public void afterBatch(Relay relay) {}
    }

    private WarmUp() {}

    static void run(Plan plan, List<Endpoint> ends) {
        Endpoint a = ends.get(0);
        Endpoint b = ends.get(1);
        PacketPool pool = new PacketPool(1 << 20);
        NullSink nearA = new NullSink(a.linkType(), a.takesOffload());
        WarningLog silentLog = new WarningLog(warning -> {});
        RecentFrames recent = new RecentFrames();
        Relay relay = new Relay(
                new Plan(plan.name(), plan.ports(), List.of()),
                pool,
                IntStream.range(0, ends.size())
                        .<FrameSink>mapToObj(port -> port == 0 ? nearA : new NullSink(b.linkType(), b.takesOffload()))
                        .toList(),
                nearA,
                silentLog);
        SteppingClock clock = new SteppingClock();
        Ingress forward =
                new Ingress(relay, pool, 0, clock, silentLog, new LoopGuard(relay, 0, pool, recent, silentLog));
        Ingress reverse =
                new Ingress(relay, pool, 1, clock, silentLog, new LoopGuard(relay, 1, pool, recent, silentLog));
        ByteBuffer frame = ByteBuffer.allocate(LONGEST_FRAME);
        long start = System.nanoTime();
        for (int i = 0; i < FRAMES && System.nanoTime() - start < MOST_NANOS; i++) {

            boolean isReverse = i % 8 == 0;
            (isReverse ? reverse : forward)
                    .receive(
                            (isReverse ? b : a).linkType() == LinkType.RAW_IP ? LinkType.RAW_IP : LinkType.ETHERNET,
                            frame.limit(i % 3 == 0 ? LONGEST_FRAME : 64).putInt(20, i % 2 * i));
        }
        Packet sample = forward.copyOf(LinkType.ETHERNET, frame, TxVector.NONE);
        a.warmUp(sample, forward);
        b.warmUp(sample, forward);
    }
}
