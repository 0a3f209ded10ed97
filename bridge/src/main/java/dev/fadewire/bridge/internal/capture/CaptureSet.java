package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.CaptureSink;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** All captures of one run. Each frame is turned into a pcapng block once, whatever their number. */
public final class CaptureSet implements Closeable {
    private record Open(CaptureRequest request, Capture capture) {}

    /** A capture's share of one link or medium. */
    private record Tap(Capture capture, IntPredicate senders, int hearer) {
        boolean wants(int sender, int heardBy) {
            return hearer == heardBy && senders.test(sender) && capture.isListening();
        }
    }

    private final List<Open> captures = new ArrayList<>();
    private final Resources resources = new Resources();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long epochNanos;

    /** Opens them all or none, and changes no file. */
    public static CaptureSet open(List<CaptureRequest> requests, Capture.Context context) throws IOException {
        try (Resources opening = new Resources()) {
            CaptureSet view = new CaptureSet();
            for (CaptureRequest request : requests) {
                view.captures.add(new Open(request, opening.add(request.plan().open(context))));
            }
            view.resources.add(opening.transfer());
            return view;
        }
    }

    public void start() throws IOException {
        for (Open open : captures) {
            open.capture().start();
        }
    }

    /** Says which time since 1970 the link calls 0. */
    public void setEpoch(long nanos) {
        epochNanos = nanos;
    }

    public boolean isEmpty() {
        return captures.isEmpty();
    }

    /** The listener for one link or medium. */
    public CaptureSink of(Plan plan) {
        Tap[] taps =
                captures.stream().flatMap(open -> tapOn(plan, open).stream()).toArray(Tap[]::new);
        return new CaptureSink() {
            @Override
            public boolean isListening(int sender, int hearer) {
                for (Tap tap : taps) {
                    if (tap.wants(sender, hearer)) {
                        return true;
                    }
                }
                return false;
            }

            @Override
            public void hear(
                    int sender,
                    int hearer,
                    long timeNanos,
                    ByteBuffer frame,
                    int originalLength,
                    List<String> comments) {
                encode(timeNanos, frame, originalLength, comments);
                for (Tap tap : taps) {
                    if (tap.wants(sender, hearer)) {
                        tap.capture.write(block);
                    }
                }
            }
        };
    }

    /** Writes what is left, and returns the {@link #totals}. */
    public Map<String, Capture.Totals> finish() throws IOException {
        for (Open open : captures) {
            try {
                open.capture().finish();
            } catch (IOException e) {
                throw new IOException("cannot write " + open.request().name() + ": " + Failures.reason(e), e);
            }
        }
        return totals();
    }

    /** Each capture's by its name. */
    public Map<String, Capture.Totals> totals() {
        Map<String, Capture.Totals> byName = new LinkedHashMap<>();
        for (Open open : captures) {
            Capture.Totals totals = open.capture().totals();
            if (open.request().isWorthReporting(totals)) {
                byName.put(open.request().name(), totals);
            }
        }
        return byName;
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private static Optional<Tap> tapOn(Plan plan, Open open) {
        CaptureRequest request = open.request();
        int hearer = request.hearer().isEmpty()
                ? CaptureSink.ALL_STATIONS
                : plan.stationNames().indexOf(request.hearer());
        if (!(request.link().isEmpty() || request.link().equals(plan.name()))
                || (hearer < 0 && !request.hearer().isEmpty())) {
            return Optional.empty();
        }
        IntPredicate senders = port -> request.directions().contains(Direction.BOTH.get(plan.isMedium() ? 0 : port));
        return Optional.of(new Tap(open.capture(), senders, hearer));
    }

    private void encode(long timeNanos, ByteBuffer frame, int originalLength, List<String> comments) {
        int mostBytes = PcapngBlocks.mostPacketBytes(frame, comments);
        if (block.capacity() < mostBytes) {
            block = ByteBuffer.allocate(2 * mostBytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        PcapngBlocks.packet(block.clear(), 0, epochNanos + timeNanos, frame, originalLength, comments);
        block.flip();
    }
}
