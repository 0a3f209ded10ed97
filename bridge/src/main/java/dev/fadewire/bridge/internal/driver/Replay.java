package dev.fadewire.bridge.internal.driver;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.capture.CaptureSet;
import dev.fadewire.bridge.internal.frame.Framing;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.WarningLog;
import dev.fadewire.bridge.internal.relay.FrameSink;
import dev.fadewire.bridge.internal.relay.Relay;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.queue.Counters;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CaptureReader;
import dev.fadewire.serializers.capture.CaptureWriter;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.capture.TruncatedCaptureException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The capture driver: it sends a capture's frames forward through a link at their timestamps, and writes those that arrive.
 * Each keeps its own timestamp, plus the time that it spent in the link.
 */
public final class Replay implements FrameSink {
    /** What a frame had in the capture, and when it entered the link. */
    private record Origin(CaptureInterface source, long stampNanos, long enteredNanos, List<String> comments) {}

    private final CaptureReader reader;
    private final String in;
    private final CaptureWriter writer;
    private final String out;
    private final Consumer<String> warnings;
    private long lastNanos;
    private long enteredNanos;
    private Runnable writeWhatIsKnown = () -> {};

    /** {@code in} and {@code out} are the file names, which are used only in messages. */
    public Replay(CaptureReader reader, String in, CaptureWriter writer, String out, Consumer<String> warnings) {
        this.in = in;
        this.out = out;
        this.reader = reader;
        this.writer = writer;
        this.warnings = warnings;
    }

    /** Runs until the last frame has left the link. A {@link FormatException} is about the input. */
    public Report run(Plan plan, CaptureSet captureSet) throws IOException {
        PacketPool pool = new PacketPool(Long.MAX_VALUE);
        Relay relay = new Relay(plan, pool, List.of(this, this), captureSet.of(plan), new WarningLog(warnings));
        writeWhatIsKnown = () -> {
            // No frame that is yet to be sent can arrive before this, unless it may bypass the link.
            long leastNanos = relay.leastLatencyNanos();
            relay.deliverAhead(
                    Math.max(enteredNanos, leastNanos == 0 ? 0 : relay.engine().busyUntilNanos(0)) + leastNanos + 1);
        };
        CaptureClock clock = new CaptureClock();
        captureSet.start();
        CapturedFrame frame = next();
        captureSet.setEpoch(frame == null ? 0 : frame.timeNanos());
        for (; frame != null; frame = next()) {
            long nowNanos = clock.advanceTo(frame.timeNanos());
            ByteBuffer data = frame.data();
            Origin origin = new Origin(frame.source(), frame.timeNanos(), nowNanos, frame.comments());
            Packet packet = pool.take(data.remaining()).fill(frame.linkType(), data, frame.originalLength(), origin);
            relay.accept(0, packet, Framing.ofAnyBytes(packet), nowNanos);
            lastNanos = nowNanos;
            enteredNanos = nowNanos;
        }
        relay.advance(TimedQueue.NEVER);
        if (relay.engine().backlog(0) > 0) {
            warnings.accept(
                    "the timeline ends with a rate of 0, so " + relay.engine().backlog(0)
                            + " frames were never sent. Add a row with a higher rate, or let it loop.");
        }
        relay.finish();
        finishOutput();
        List<Report.OfPort> ports =
                List.of(Report.OfPort.of(relay.running(), 0, in, 0), Report.OfPort.of(relay.running(), 1, out, 0));
        return Report.of(lastNanos, List.of(plan), List.of(ports), new Histogram(0))
                .with(captureSet.finish());
    }

    /** Writes the frames that no later input can precede. Call it when the input pauses. */
    public void flush() {
        writeWhatIsKnown.run();
        try {
            writer.flush();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    @Override
    public int linkType() {
        return ANY_LINK_TYPE;
    }

    @Override
    public boolean send(Packet packet, long dueNanos, Counters counters) {
        Origin origin = (Origin) requireNonNull(packet.note());
        long spentNanos = dueNanos - origin.enteredNanos();
        lastNanos = Math.max(lastNanos, dueNanos);
        try {
            writer.write(new CapturedFrame(
                    origin.source(),
                    origin.stampNanos() + spentNanos,
                    packet.frame(),
                    packet.originalLength(),
                    origin.comments()));
            return true;
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    private void finishOutput() {
        try {
            for (CaptureInterface source : reader.interfaces()) {
                writer.declare(source); // also one whose frames were all lost
            }
            writer.flush();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
    }

    private UncheckedIOException cannotWrite(IOException cause) {
        return new UncheckedIOException(new IOException("cannot write " + out + ": " + Failures.reason(cause), cause));
    }

    private @Nullable CapturedFrame next() throws IOException {
        try {
            return reader.next();
        } catch (TruncatedCaptureException e) {
            warnings.accept(in + ": " + e.getMessage() + ". The frames before it are used.");
            return null;
        }
    }
}
