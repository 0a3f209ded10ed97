package dev.fadewire.bridge.internal.io;

import dev.fadewire.nativestubs.internal.TimerFd;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A level-triggered timer: once its time has come, it calls back on every iteration of the loop until it is set again.
 * A caller can thus spin towards a deadline and still serve its sockets. Use it on the loop only.
 */
public interface Alarm extends Closeable {
    static Alarm on(Loop loop, Runnable callback) throws IOException {
        return loop.usesEpoll() ? new Exact(loop, callback) : new Portable(loop, callback);
    }

    /** A time of {@link System#nanoTime}. */
    void setTo(long nanoTime);

    void cancel();

    /** A timerfd, which no timer slack delays. */
    final class Exact implements Alarm {
        private final TimerFd timer = new TimerFd();
        private final Runnable unwatch;

        private Exact(Loop loop, Runnable callback) throws IOException {
            unwatch = loop.watch(timer.fd(), callback);
        }

        @Override
        public void setTo(long nanoTime) {
            timer.setTo(nanoTime);
        }

        @Override
        public void cancel() {
            timer.cancel();
        }

        @Override
        public void close() {
            unwatch.run();
            timer.close();
        }
    }

    /** The loop's own timer, good to about a millisecond. */
    final class Portable implements Alarm {
        private static final long REPEAT_NANOS = 1000;

        private final Loop loop;
        private final Runnable callback;
        private @Nullable Future<?> scheduled;

        private Portable(Loop loop, Runnable callback) {
            this.loop = loop;
            this.callback = () -> loop.guard(callback);
        }

        @Override
        public void setTo(long nanoTime) {
            cancel();
            long delay = Math.max(0, nanoTime - System.nanoTime());
            scheduled = loop.executor().scheduleWithFixedDelay(callback, delay, REPEAT_NANOS, TimeUnit.NANOSECONDS);
        }

        @Override
        public void cancel() {
            if (scheduled != null) {
                scheduled.cancel(false);
            }
        }

        @Override
        public void close() {
            loop.run(this::cancel);
        }
    }
}
