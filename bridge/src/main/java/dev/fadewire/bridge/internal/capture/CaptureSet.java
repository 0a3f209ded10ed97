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
    private record Opened(CaptureRequest request, Capture capture) {}

    /** Selects the frames of one link or medium that a capture gets. */
    private record Subscription(Capture capture, IntPredicate senders, int heardBy) {
        boolean wants(int sender, int station) {
            return heardBy == station && senders.test(sender) && capture.isListening();
        }
    }

    private final List<Opened> captures = new ArrayList<>();
    private final Resources resources = new Resources();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long epochNanos;

    /** Opens them all or none, and changes no file. */
    public static CaptureSet open(List<CaptureRequest> requests, Capture.Context context) throws IOException {
        try (Resources opening = new Resources()) {
            CaptureSet set = new CaptureSet();
            for (CaptureRequest request : requests) {
                set.captures.add(
                        new Opened(request, opening.add(request.opener().open(context))));
            }
            set.resources.add(opening.transfer());
            return set;
        }
    }

    public void start() throws IOException {
        for (Opened open : captures) {
            open.capture().start();
        }
    }

    /** Sets the Unix time that corresponds to the link's time 0. */
    public void setEpoch(long nanos) {
        epochNanos = nanos;
    }

    public boolean isEmpty() {
        return captures.isEmpty();
    }

    /** Returns the sink to which one link or medium writes its frames. */
    public CaptureSink of(Plan plan) {
        Subscription[] subscriptions = captures.stream()
                .flatMap(open -> subscribe(plan, open).stream())
                .toArray(Subscription[]::new);
        return new CaptureSink() {
            @Override
            public boolean isListening(int sender, int heardBy) {
                for (Subscription subscription : subscriptions) {
                    if (subscription.wants(sender, heardBy)) {
                        return true;
                    }
                }
                return false;
            }

            @Override
            public void write(
                    int sender,
                    int heardBy,
                    long timeNanos,
                    ByteBuffer frame,
                    int originalLength,
                    List<String> comments) {
                encode(timeNanos, frame, originalLength, comments);
                for (Subscription subscription : subscriptions) {
                    if (subscription.wants(sender, heardBy)) {
                        subscription.capture.write(block);
                    }
                }
            }
        };
    }

    /** Writes what is left, and returns the {@link #totals}. */
    public Map<String, Capture.Totals> finish() throws IOException {
        for (Opened open : captures) {
            try {
                open.capture().finish();
            } catch (IOException e) {
                throw new IOException("cannot write " + open.request().name() + ": " + Failures.reason(e), e);
            }
        }
        return totals();
    }

    /** Returns each capture's totals, by its name. */
    public Map<String, Capture.Totals> totals() {
        Map<String, Capture.Totals> byName = new LinkedHashMap<>();
        for (Opened open : captures) {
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

    private static Optional<Subscription> subscribe(Plan plan, Opened open) {
        CaptureRequest request = open.request();
        int heardBy = request.heardBy().isEmpty()
                ? CaptureSink.ALL_STATIONS
                : plan.stationNames().indexOf(request.heardBy());
        if (!(request.link().isEmpty() || request.link().equals(plan.name()))
                || (heardBy < 0 && !request.heardBy().isEmpty())) {
            return Optional.empty();
        }
        IntPredicate senders = port -> request.directions().contains(Direction.BOTH.get(plan.isMedium() ? 0 : port));
        return Optional.of(new Subscription(open.capture(), senders, heardBy));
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
