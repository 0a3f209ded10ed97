package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.capture.AirView;
import dev.fadewire.bridge.internal.capture.Capture;
import dev.fadewire.bridge.internal.capture.CaptureRequest;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Alarm;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.LinkPlan;
import dev.fadewire.bridge.internal.relay.Outlet;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.time.TimedQueue;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/**
 * The real-time driver: a link between two endpoints, on the monotonic clock.
 *
 * <p>A sleeping thread wakes some tens of microseconds late. So the alarm is set a little before a frame is due, and from
 * then the loop spins, still serving its endpoints. With no frame inside, no alarm is set.
 */
public final class LiveLink implements Closeable {
    private static final long SPIN_NANOS = 100_000;

    /** The most that frames inside a live link may take. */
    private static final long BUDGET_BYTES =
            Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 4);

    /** A frame that was sent just before the signal to stop may still be in the kernel. */
    private static final long LAST_FRAMES_NANOS = 30_000_000;

    private final LinkPlan plan;
    private final Loop loop;
    private final Endpoint a;
    private final Endpoint b;
    private final AirView airView;
    private final Relay relay;
    private final Alarm alarm;
    private final Resources running = new Resources();
    private final Resources resources;
    private final Histogram lateness = new Histogram(2);
    private long originNanoTime;
    private long alarmNanos = TimedQueue.NEVER;

    /** Opens both ends and all captures, or nothing. Frames flow when this returns. */
    public static LiveLink start(
            LinkPlan plan, Endpoint.Plan a, Endpoint.Plan b, List<CaptureRequest> captures, Consumer<String> warnings)
            throws IOException {
        try (Resources opening = new Resources()) {
            return new LiveLink(plan, a, b, captures, warnings, opening);
        }
    }

    private LiveLink(
            LinkPlan plan,
            Endpoint.Plan planA,
            Endpoint.Plan planB,
            List<CaptureRequest> captures,
            Consumer<String> warnings,
            Resources opening)
            throws IOException {
        this.plan = plan;
        opening.add(running);
        loop = running.add(new Loop());
        Resources ends = new Resources();
        running.onClose(() -> loop.closeInOneTurn(ends));
        a = ends.add(planA.open(loop, warnings));
        b = ends.add(planB.open(loop, warnings));
        if (a.describe().equals(b.describe())) {
            throw new InputException("both ends are " + a.describe() + ". Give each its own.");
        }
        airView = opening.add(AirView.open(captures, new Capture.Context(true, warnings)));
        PacketPool pool = new PacketPool(BUDGET_BYTES);
        relay = new Relay(plan, pool, new Timed(a), new Timed(b), airView, warnings);
        alarm = ends.add(Alarm.on(loop, this::advance));
        WarmUp.run(plan, a, b);
        airView.start();
        loop.run(() -> {
            airView.setEpoch(ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()));
            originNanoTime = System.nanoTime();
            a.start(new RelayInlet(relay, pool, Direction.FORWARD, a.linkType(), this::now, this::setAlarm));
            b.start(new RelayInlet(relay, pool, Direction.REVERSE, b.linkType(), this::now, this::setAlarm));
        });
        resources = opening.transfer();
    }

    /** The two ends, as in {@code tap:a <-> udp:127.0.0.1:9000}. */
    public String describe() {
        return a.describe() + " <-> " + b.describe();
    }

    /** Fails if the link breaks down, and never completes otherwise. */
    public CompletableFuture<Void> failure() {
        return loop.failure();
    }

    /** Closes the ends, writes the rest of the captures, and says what the run did. */
    public Report stop() throws IOException {
        LockSupport.parkNanos(LAST_FRAMES_NANOS);
        String nameA = a.describe();
        String nameB = b.describe();
        long droppedAtA = a.droppedByKernel();
        long droppedAtB = b.droppedByKernel();
        long durationNanos = loop.call(this::now);
        running.close();
        return new Report(
                plan,
                nameA,
                nameB,
                durationNanos,
                new Report.Traffic(relay.counters(Direction.FORWARD), droppedAtA),
                new Report.Traffic(relay.counters(Direction.REVERSE), droppedAtB),
                lateness,
                airView.finish());
    }

    @Override
    public void close() throws IOException {
        try (resources) {
            running.close();
        }
    }

    private long now() {
        return System.nanoTime() - originNanoTime;
    }

    private void advance() {
        relay.advance(now());
        setAlarm();
    }

    private void setAlarm() {
        long deliveryNanos = relay.nextDeliveryNanos();
        long wakeNanos = relay.nextEventNanos();
        if (deliveryNanos != TimedQueue.NEVER) {
            wakeNanos = Math.min(wakeNanos, deliveryNanos - SPIN_NANOS);
        }
        if (wakeNanos == alarmNanos || Math.max(wakeNanos, alarmNanos) <= now()) {
            return; // it is set right, or rings already
        }
        alarmNanos = wakeNanos;
        if (wakeNanos == TimedQueue.NEVER) {
            alarm.cancel();
        } else {
            alarm.setTo(originNanoTime + wakeNanos);
        }
    }

    /** Notes how late each frame leaves. */
    private final class Timed implements Outlet {
        private final Outlet outlet;

        Timed(Outlet outlet) {
            this.outlet = outlet;
        }

        @Override
        public int linkType() {
            return outlet.linkType();
        }

        @Override
        public boolean takesOffload() {
            return outlet.takesOffload();
        }

        @Override
        public boolean send(Packet packet, long dueNanos) {
            lateness.recordValueWithCount(now() - dueNanos, packet.segments());
            return outlet.send(packet, dueNanos);
        }
    }
}
