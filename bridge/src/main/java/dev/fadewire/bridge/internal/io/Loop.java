package dev.fadewire.bridge.internal.io;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.Os;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoRegistration;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.unix.FileDescriptor;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The one thread that serves all devices, sockets and timers of an emulator: Netty's epoll loop on Linux, and its portable
 * loop elsewhere.
 */
public final class Loop implements Closeable {
    private final boolean usesEpoll = Os.isSupportedLinux() && Epoll.isAvailable();
    private final IoEventLoopGroup group = new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("fadewire-link", true),
            usesEpoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    private final IoEventLoop loop = group.next();
    private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();

    public IoEventLoop executor() {
        return loop;
    }

    public boolean usesEpoll() {
        return usesEpoll;
    }

    public DatagramChannel newDatagramChannel(SocketProtocolFamily family) {
        return usesEpoll ? new EpollDatagramChannel(family) : new NioDatagramChannel(family);
    }

    /** Completes when the run ends by itself, or fails with the first exception that escapes a task on this loop. */
    public CompletableFuture<Boolean> outcome() {
        return outcome;
    }

    /**
     * Runs a callback and fails the {@link #outcome} if it throws. Netty would swallow the exception and sleep for a
     * second.
     */
    public void guard(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            outcome.completeExceptionally(e);
        }
    }

    /** Runs work on the loop, and waits for it. */
    public <T> T call(Supplier<T> work) {
        return loop.inEventLoop()
                ? work.get()
                : loop.submit(work::get).syncUninterruptibly().getNow();
    }

    public void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /**
     * Calls back for as long as a descriptor is readable or broken.
     *
     * @return what stops that, which must happen before the descriptor is closed
     */
    public Runnable watch(int fd, Runnable onReady) {
        if (!usesEpoll) {
            throw new InputException("Netty's native library did not load: "
                    + Failures.reason(Epoll.unavailabilityCause())
                    + ". Set FADEWIRE_JAVA_OPTS=-Djava.io.tmpdir=DIR to a directory that allows programs to run.");
        }
        IoRegistration registration = call(
                () -> loop.register(new Handle(new FileDescriptor(fd), onReady)).getNow());
        run(() -> registration.submit(EpollIoOps.EPOLLIN));
        return () -> run(registration::cancel);
    }

    /** Closes several resources in one task on the loop, so that no callback runs while only some are closed. */
    public void closeInOneTurn(Closeable things) {
        run(() -> {
            try {
                things.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Lets the loop end once it has run the tasks that it has, and does not wait for that. */
    @SuppressWarnings("FutureReturnValueIgnored") // nothing depends on when it ends
    public void closeSoon() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private final class Handle implements EpollIoHandle {
        private final FileDescriptor fd;
        private final Runnable onReady;

        Handle(FileDescriptor fd, Runnable onReady) {
            this.fd = fd;
            this.onReady = onReady;
        }

        @Override
        public FileDescriptor fd() {
            return fd;
        }

        @Override
        public void handle(IoRegistration registration, IoEvent event) {
            guard(onReady);
        }

        @Override
        public void close() {
            // The descriptor's owner closes it.
        }
    }
}
