package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.endpoint.DeviceCalls;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Alarm;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.IpHost;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.bridge.internal.sim.ClockMode;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.emulator.internal.time.Timers;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/**
 * The driver on the monotonic clock.
 *
 * <p>A sleeping thread wakes some tens of microseconds late. So the alarm is set a little before a frame is due, and from
 * then the loop spins, still serving its endpoints. With no frame inside, no alarm is set.
 */
final class RealTime implements Driver {
    private static final long SPIN_NANOS = 100_000;

    private final Alarm alarm;
    private final DeviceCalls deviceCalls;
    private final Consumer<String> warnings;
    private final Histogram lateness = new Histogram(2);
    private List<Relay> relays = List.of();
    private final IdentityHashMap<Relay, Integer> numbers = new IdentityHashMap<>();

    /** When each relay wants to be advanced. */
    private Timers wakes = new Timers(1);

    private int[] due = {};
    private long originNanoTime;
    private long alarmNanos = TimedQueue.NEVER;

    RealTime(Loop loop, DeviceCalls deviceCalls, Consumer<String> warnings) throws IOException {
        this.deviceCalls = deviceCalls;
        this.warnings = warnings;
        alarm = Alarm.on(loop, this::advance);
    }

    @Override
    public long start(List<Relay> newRelays) {
        relays = newRelays;
        relays.forEach(relay -> numbers.put(relay, numbers.size()));
        wakes = new Timers(relays.size());
        due = new int[relays.size()];
        long epochNanos = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());
        originNanoTime = System.nanoTime();
        return epochNanos;
    }

    @Override
    public long nowNanos() {
        return System.nanoTime() - originNanoTime;
    }

    @Override
    public void afterBatch(Relay relay) {
        Integer number = numbers.get(relay);
        if (number != null) { // null once the driver is closed
            deviceCalls.flush();
            reschedule(number);
            setAlarm();
        }
    }

    @Override
    public FrameSink watch(FrameSink endpoint) {
        return new LatenessRecorder(endpoint);
    }

    @Override
    public Histogram lateness() {
        return lateness;
    }

    @Override
    public ClockMode mode() {
        return ClockMode.REAL_TIME;
    }

    @Override
    public SimulatorClock join(Simulator simulator) {
        return new RealTimeClock(simulator, this, warnings);
    }

    @Override
    public void close() throws IOException {
        numbers.clear();
        wakes = new Timers(1);
        alarmNanos = TimedQueue.NEVER;
        alarm.close();
    }

    private void advance() {
        int count = 0;
        for (long nowNanos = nowNanos(); wakes.firstNanos() <= nowNanos; count++) {
            due[count] = wakes.first();
            wakes.set(due[count], TimedQueue.NEVER);
        }
        for (int i = 0; i < count; i++) {
            relays.get(due[i]).advance(nowNanos());
            reschedule(due[i]);
        }
        deviceCalls.flush();
        setAlarm();
    }

    private void reschedule(int number) {
        Engine<?> engine = relays.get(number).engine();
        long deliveryNanos = engine.nextDeliveryNanos();
        wakes.set(
                number,
                Math.min(
                        relays.get(number).nextEventNanos(),
                        deliveryNanos == TimedQueue.NEVER ? deliveryNanos : deliveryNanos - SPIN_NANOS));
    }

    private void setAlarm() {
        long wakeNanos = wakes.firstNanos();
        if (wakeNanos == alarmNanos || Math.max(wakeNanos, alarmNanos) <= nowNanos()) {
            return; // the alarm is already set to this time, or is already firing
        }
        alarmNanos = wakeNanos;
        if (wakeNanos == TimedQueue.NEVER) {
            alarm.cancel();
        } else {
            alarm.setTo(originNanoTime + wakeNanos);
        }
    }

    /** Records how long after its due time each frame is sent. */
    private final class LatenessRecorder implements FrameSink {
        private final FrameSink sink;

        LatenessRecorder(FrameSink sink) {
            this.sink = sink;
        }

        @Override
        public int linkType() {
            return sink.linkType();
        }

        @Override
        public String describe() {
            return sink.describe();
        }

        @Override
        public IpHost ipHost() {
            return sink.ipHost();
        }

        @Override
        public ReceiverKind receiverKind() {
            return sink.receiverKind();
        }

        @Override
        public boolean takesOffload() {
            return sink.takesOffload();
        }

        @Override
        public void sense(boolean isBusy, long timeNanos) {
            sink.sense(isBusy, timeNanos);
        }

        @Override
        public void sent(Packet packet, boolean hasGivenUp, long timeNanos) {
            sink.sent(packet, hasGivenUp, timeNanos);
        }

        @Override
        public boolean wantsReception() {
            return sink.wantsReception();
        }

        @Override
        public boolean send(Packet packet, long dueNanos, Counters origin) {
            lateness.recordValueWithCount(nowNanos() - dueNanos, packet.segments());
            return sink.send(packet, dueNanos, origin);
        }
    }
}
