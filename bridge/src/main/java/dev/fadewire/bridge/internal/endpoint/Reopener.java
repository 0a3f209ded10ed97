package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Resources;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps something open on an interface. It closes that when the interface or its container is gone, and opens it again when they
 * are back. Apart from the constructor, use it on the loop only.
 */
final class Reopener<T extends Closeable> implements Closeable {
    private static final long POLL_MILLIS = 250;

    /** An interface that has just appeared may still be in the middle of its set-up. */
    private static final int FAILURES_BEFORE_WARNING = 4;

    /** What is to be opened, and what the user is told. */
    interface Owner<T> {
        T open(EndpointContext context) throws IOException;

        void start(T opened) throws IOException;

        /** Whether an interface of the right name will do. */
        default boolean isUsable(NetDevice device) {
            return true;
        }

        /** Whether the loss of the interface shows only to one who looks, with {@link #findFault}. */
        default boolean needsWatching() {
            return false;
        }

        default Optional<String> findFault(T opened) {
            return Optional.empty();
        }

        /** Called before it is closed, with a phrase such as "was deleted". Returns the warning. */
        String onLoss(T opened, String phrase);

        /** What to say when it is open again. */
        default Optional<String> onReturn() {
            return Optional.empty();
        }
    }

    private final InterfaceName name;
    private final EndpointContext context;
    private final Owner<T> owner;
    private T current;
    private OptionalLong namespaceIdentity;
    private boolean isOpen = true;
    private int failuresInARow;
    private @Nullable Future<?> polling;

    /** A container's engine is asked on another thread, since that takes long. It completes with whether the container runs. */
    private @Nullable CompletableFuture<Boolean> lookUp;

    Reopener(InterfaceName name, EndpointContext outer, Owner<T> owner) throws IOException {
        this.name = name;
        this.owner = owner;
        context = outer.with(this::lose);
        current = owner.open(context);
        namespaceIdentity = name.namespace().identity();
    }

    /** The latest that was opened, even if it is closed now. */
    T current() {
        return current;
    }

    boolean isOpen() {
        return isOpen;
    }

    void start() {
        try {
            owner.start(current);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (isWatched()) {
            startPolling();
        }
    }

    @Override
    public void close() throws IOException {
        stopPolling();
        if (isOpen) {
            isOpen = false;
            current.close();
        }
    }

    /** What is open keeps its namespace alive, so the end of a container would go unnoticed. */
    private boolean isWatched() {
        return owner.needsWatching() || name.namespace().isContainer();
    }

    private void poll() {
        if (!isOpen) {
            if (hasNamespace()) {
                tryReopen();
            }
        } else if (!name.namespace().identity().equals(namespaceIdentity)) {
            lose(name.namespace().isContainer() ? "has stopped with its container" : "has lost its namespace");
        } else {
            owner.findFault(current).ifPresent(this::lose);
        }
    }

    private void lose(String phrase) {
        String warning = owner.onLoss(current, phrase);
        try {
            close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        context.warningLog().warn(warning);
        startPolling();
    }

    private boolean hasNamespace() {
        if (!name.namespace().isContainer()) {
            return true;
        }
        CompletableFuture<Boolean> asked = lookUp;
        if (asked == null || asked.isDone()) {
            boolean runs = asked != null && asked.join();
            lookUp = runs ? null : CompletableFuture.supplyAsync(name.namespace()::findContainerAgain);
            return runs;
        }
        return false;
    }

    /** A new container is tried even without the interface, since a TAP is made there anew. */
    private void tryReopen() {
        boolean isThere = isInterfaceThere();
        if (!isThere && !name.namespace().isContainer()) {
            return;
        }
        try (Resources opening = new Resources()) {
            T opened = opening.add(owner.open(context));
            owner.start(opened);
            opening.transfer();
            current = opened;
        } catch (IOException | InputException e) {
            if (isThere && failuresInARow++ == FAILURES_BEFORE_WARNING) {
                context.warningLog().warn(name + " is back, but cannot be used: " + Failures.reason(e));
            }
            return;
        }
        isOpen = true;
        failuresInARow = 0;
        namespaceIdentity = name.namespace().identity();
        if (!isWatched()) {
            stopPolling();
        }
        owner.onReturn().ifPresent(context.warningLog()::warn);
    }

    private boolean isInterfaceThere() {
        try (NetworkNamespace namespace = name.openNamespace();
                Netlink netlink = Netlink.open(namespace)) {
            return netlink.find(name.name()).filter(owner::isUsable).isPresent();
        } catch (IOException | InputException missing) {
            return false;
        }
    }

    private void startPolling() {
        polling = context.loop()
                .executor()
                .scheduleWithFixedDelay(
                        () -> context.loop().guard(this::poll), POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void stopPolling() {
        if (polling != null) {
            polling.cancel(false);
        }
    }
}
