package dev.fadewire.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Lets a live command end in good order, and with its own exit status, on SIGINT or SIGTERM. */
final class StopSignal {
    private static final long EXIT_TIMEOUT_SECONDS = 20;
    private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();

    private StopSignal() {}

    /** From now on, a signal completes the future, and the process lives until {@link #setExitStatus}. */
    static CompletableFuture<Boolean> listen() {
        CompletableFuture<Boolean> signalled = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled.complete(true);
            Runtime.getRuntime()
                    .halt(EXIT_STATUS
                            .completeOnTimeout(1, EXIT_TIMEOUT_SECONDS, TimeUnit.SECONDS)
                            .join());
        }));
        return signalled;
    }

    static void setExitStatus(int status) {
        EXIT_STATUS.complete(status);
    }
}
