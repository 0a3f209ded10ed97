package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.frame.AirFrame;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.bridge.internal.relay.AirListener;
import dev.fadewire.emulator.internal.link.Direction;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All captures of one run. Each frame is turned into a pcapng block once, whatever their number. */
public final class AirView implements Closeable {
    private record Open(CaptureRequest request, Capture capture) {
        boolean wants(Direction direction) {
            return request.directions().contains(direction) && capture.isListening();
        }
    }

    private final List<Open> captures = new ArrayList<>();
    private final Resources resources = new Resources();
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long epochNanos;

    /** Opens them all or none, and changes no file. */
    public static AirView open(List<CaptureRequest> requests, Capture.Context context) throws IOException {
        try (Resources opening = new Resources()) {
            AirView view = new AirView();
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

    /** The listener for one link. */
    public AirListener of(String link) {
        List<Open> own = captures.stream()
                .filter(open ->
                        open.request().link().isEmpty() || open.request().link().equals(link))
                .toList();
        return new AirListener() {
            @Override
            public boolean isListening(Direction direction) {
                for (int i = 0; i < own.size(); i++) {
                    if (own.get(i).wants(direction)) {
                        return true;
                    }
                }
                return false;
            }

            @Override
            public void hear(Direction direction, long timeNanos, AirFrame frame, List<String> comments) {
                encode(timeNanos, frame, comments);
                for (int i = 0; i < own.size(); i++) {
                    if (own.get(i).wants(direction)) {
                        own.get(i).capture().write(block);
                    }
                }
            }
        };
    }

    /** Writes what is left, and returns each capture's tally by its name. */
    public Map<String, Capture.Tally> finish() throws IOException {
        Map<String, Capture.Tally> tallies = new LinkedHashMap<>();
        for (Open open : captures) {
            try {
                open.capture().finish();
            } catch (IOException e) {
                throw new IOException("cannot write " + open.request().name() + ": " + Failures.reason(e), e);
            }
            Capture.Tally tally = open.capture().tally();
            if (open.request().isWorthReporting(tally)) {
                tallies.put(open.request().name(), tally);
            }
        }
        return tallies;
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private void encode(long timeNanos, AirFrame frame, List<String> comments) {
        int mostBytes = PcapngBlocks.mostPacketBytes(frame.bytes(), comments);
        if (block.capacity() < mostBytes) {
            block = ByteBuffer.allocate(2 * mostBytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        PcapngBlocks.packet(block.clear(), 0, epochNanos + timeNanos, frame.bytes(), frame.originalLength(), comments);
        block.flip();
    }
}
