package dev.fadewire.bridge.internal.driver;

import dev.fadewire.bridge.internal.device.Attachment;
import dev.fadewire.bridge.internal.device.BypassDetector;
import dev.fadewire.bridge.internal.device.Topology;
import dev.fadewire.bridge.internal.endpoint.Endpoint;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.io.WarningLog;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Looks out for what the host does to a run without telling it: paths past a link, and frames that the kernel drops. Users set
 * their hosts up after the start too, so it looks again and again, on a thread of its own, and a last time at the end.
 */
final class HostMonitor implements Closeable {
    private static final long SECOND = 1_000_000_000;
    private static final long LONGEST_GAP_NANOS = 16 * SECOND;

    /** However many links there are, looking for bypasses takes about one part in so many of the time. */
    private static final int IDLE_SHARE = 100;

    /** The ends of one link or medium, and how many frames have entered it. That count is read off the loop, and may be a little old. */
    record Watched(List<Endpoint> ends, LongSupplier received) {}

    private final Loop loop;
    private final List<Watched> links;
    private final WarningLog mishaps;
    private final Thread thread = new Thread(this::watch, "fadewire-watch");

    /** For each link, its count at the latest look and at the one before. */
    private final long[][] receivedBefore;

    private volatile boolean isClosed;

    HostMonitor(Loop loop, List<Watched> links, WarningLog mishaps) {
        this.loop = loop;
        this.links = links;
        this.mishaps = mishaps;
        receivedBefore = new long[links.size()][2];
        thread.setDaemon(true);
    }

    /** The look before the start, which may refuse the run. It is made beside other work, so that the start takes no longer. */
    void inspectDuring(Runnable work) {
        CompletableFuture<?> look =
                CompletableFuture.runAsync(() -> survey(true), task -> new Thread(task, thread.getName()).start());
        work.run();
        try {
            look.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
        }
    }

    void start() {
        thread.start();
    }

    /** The look at the end. */
    void finish() {
        close();
        survey(false);
        checkEnds();
    }

    @Override
    public void close() {
        isClosed = true;
        LockSupport.unpark(thread);
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void watch() {
        long gapNanos = SECOND;
        long surveyNanoTime = System.nanoTime();
        for (LockSupport.parkNanos(SECOND); !isClosed; LockSupport.parkNanos(SECOND)) {
            loop.guard(this::checkEnds);
            long startNanoTime = System.nanoTime();
            if (startNanoTime - surveyNanoTime >= 0) {
                loop.guard(() -> survey(false));
                surveyNanoTime = startNanoTime + Math.max(gapNanos, IDLE_SHARE * (System.nanoTime() - startNanoTime));
                gapNanos = Math.min(LONGEST_GAP_NANOS, 2 * gapNanos);
            }
        }
    }

    /** Each link takes a turn of the loop, so that many do not hold it up. One that has been idle for two looks is left out. */
    private void checkEnds() {

        for (int i = 0; i < links.size(); i++) {
            Watched link = links.get(i);
            long received = link.received.getAsLong();
            if (received != receivedBefore[i][1]) {
                loop.run(() -> link.ends.forEach(this::check));
            }
            receivedBefore[i][1] = receivedBefore[i][0];
            receivedBefore[i][0] = received;
        }
    }

    private void check(Endpoint end) {
        end.checkHealth();
        if (end.droppedByKernel() > 0) {
            mishaps.tell(
                    "kernel",
                    end,
                    () -> "the kernel has dropped frames on their way into " + end.describe()
                            + ", since they came faster than"
                            + " Fadewire took them. They count as kernel_dropped. Let the sender pace itself, or give Fadewire a core of its own.");
        }
    }

    private void survey(boolean isFirst) {
        try (Topology topology = new Topology()) {
            for (Watched link : links) {
                List<Attachment> attachments = loop.call(() -> link.ends.stream()
                        .flatMap(end -> end.attachment().stream())
                        .toList());
                BypassDetector bypasses = new BypassDetector(topology, attachments, link, mishaps);
                if (isFirst) {
                    bypasses.checkRadios();
                }
                bypasses.tell();
            }
        } catch (IOException e) {
            mishaps.tell(
                    "survey",
                    this,
                    () -> "cannot tell whether the kernel takes traffic past the link: " + Failures.reason(e)
                            + ". Check the counters.");
        }
    }
}
