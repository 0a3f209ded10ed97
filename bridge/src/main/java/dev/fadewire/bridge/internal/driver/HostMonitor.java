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
 * Warns of host problems that no system call reports: paths that bypass a link, and frames that the kernel drops. Users
 * also reconfigure their hosts after the start, so it checks periodically on its own thread, and once more at the end.
 */
final class HostMonitor implements Closeable {
    private static final long SECOND = 1_000_000_000;
    private static final long LONGEST_GAP_NANOS = 16 * SECOND;

    /** Bypass detection is spaced out so that it takes at most one part in this many of the time. */
    private static final int IDLE_SHARE = 100;

    /** The ends of one link or medium, and how many frames have entered it. That count is read off the loop, and may be a little old. */
    record Watched(List<Endpoint> ends, LongSupplier received) {}

    private final Loop loop;
    private final List<Watched> links;
    private final WarningLog warningLog;
    private final Thread thread = new Thread(this::watch, "fadewire-watch");

    /** For each link, its frame count at the last two checks. */
    private final long[][] receivedBefore;

    private volatile boolean isClosed;

    HostMonitor(Loop loop, List<Watched> links, WarningLog warningLog) {
        this.loop = loop;
        this.links = links;
        this.warningLog = warningLog;
        receivedBefore = new long[links.size()][2];
        thread.setDaemon(true);
    }

    /** Runs the first check, which may refuse the run, in parallel with other start-up work. */
    void inspectDuring(Runnable work) {
        CompletableFuture<?> detection = CompletableFuture.runAsync(
                () -> detectBypasses(true), task -> new Thread(task, thread.getName()).start());
        work.run();
        try {
            detection.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : e;
        }
    }

    void start() {
        thread.start();
    }

    /** Stops the thread and runs the last check. */
    void finish() {
        close();
        detectBypasses(false);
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
        long nextDetectionNanoTime = System.nanoTime();
        for (LockSupport.parkNanos(SECOND); !isClosed; LockSupport.parkNanos(SECOND)) {
            loop.guard(this::checkEnds);
            long startNanoTime = System.nanoTime();
            if (startNanoTime - nextDetectionNanoTime >= 0) {
                loop.guard(() -> detectBypasses(false));
                nextDetectionNanoTime =
                        startNanoTime + Math.max(gapNanos, IDLE_SHARE * (System.nanoTime() - startNanoTime));
                gapNanos = Math.min(LONGEST_GAP_NANOS, 2 * gapNanos);
            }
        }
    }

    /**
     * Checks each link in a separate task, so that many links do not stall the loop. Links that were idle for the last
     * two checks are skipped.
     */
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
            warningLog.warnOnce(
                    "kernel",
                    end,
                    () -> "the kernel has dropped frames on their way into " + end.describe()
                            + ", since they came faster than"
                            + " Fadewire took them. They count as kernel_dropped. Let the sender pace itself, or give Fadewire a core of its own.");
        }
    }

    private void detectBypasses(boolean isFirst) {
        try (Topology topology = new Topology()) {
            for (Watched link : links) {
                List<Attachment> attachments = loop.call(() -> link.ends.stream()
                        .flatMap(end -> end.attachment().stream())
                        .toList());
                BypassDetector bypasses = new BypassDetector(topology, attachments, link, warningLog);
                if (isFirst) {
                    bypasses.checkRadios();
                }
                bypasses.warnOfBypasses();
            }
        } catch (IOException e) {
            warningLog.warnOnce(
                    "survey",
                    this,
                    () -> "cannot tell whether the kernel takes traffic past the link: " + Failures.reason(e)
                            + ". Check the counters.");
        }
    }
}
