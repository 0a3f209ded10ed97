package dev.fadewire.emulator.internal.mac;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * When a station may send. Nothing ticks: the slots that have passed are counted when the air turns busy.
 *
 * <pre>
 *   busy  | DIFS | slot | slot |  busy  | DIFS | slot | send
 *                3      2      1               1      0
 * </pre>
 */
final class Backoff {
    private RandomStream random;
    private long slotNanos;
    private long difsNanos;
    private int slots;

    /** Whether slots were drawn that have not run out. Without, a frame may go as soon as the air has been idle for a DIFS. */
    private boolean isDrawn;

    private boolean isBusy;

    /** The slots count from here, if the NAV allows. */
    private long clearNanos;

    private long navEndNanos = Long.MIN_VALUE / 2;

    /** What an RTS has reserved. It holds only if another frame follows. */
    private long askedNavEndNanos;

    /** What to wait in place of a DIFS, after a frame that could not be read; or else 0. */
    private long eifsNanos;

    private boolean wantsAir;
    private long dueNanos = TimedQueue.NEVER;

    Backoff(DcfConfig options, RandomStream random) {
        this.random = random;
        configure(options);
    }

    private Backoff(Backoff original) {
        random = original.random.copy();
        slotNanos = original.slotNanos;
        difsNanos = original.difsNanos;
        eifsNanos = original.eifsNanos;
        slots = original.slots;
        isDrawn = original.isDrawn;
        isBusy = original.isBusy;
        clearNanos = original.clearNanos;
        navEndNanos = original.navEndNanos;
        askedNavEndNanos = original.askedNavEndNanos;

        wantsAir = original.wantsAir;
        dueNanos = original.dueNanos;
    }

    Backoff copy() {
        return new Backoff(this);
    }

    void configure(DcfConfig options) {
        slotNanos = options.slotNanos();
        difsNanos = options.difsNanos();
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
    }

    /** When the frame that waits may go, or never. */
    long dueNanos() {
        return dueNanos;
    }

    /** A frame wants the air. */
    void request(int window, long nowNanos) {
        wantsAir = true;
        if (!isDrawn && (isBusy || isReserved(nowNanos))) {
            draw(window);
        }
        schedule(nowNanos);
    }

    /** The frame goes. */
    void grant() {
        wantsAir = false;
        eifsNanos = 0;
        dueNanos = TimedQueue.NEVER;
    }

    /** Starts over after an exchange, good or bad, and whether or not another frame waits. */
    void restart(int window, long nowNanos) {
        draw(window);
        clearNanos = Math.max(clearNanos, nowNanos + difsNanos);
    }

    /** A station whose time comes before it can notice the signal sends all the same. That is how frames collide. */
    void freeze(int window, long nowNanos, long noticedNanos) {
        isBusy = true;
        if (isReserved(nowNanos)) {
            navEndNanos = Math.max(navEndNanos, askedNavEndNanos);
        }
        if (dueNanos < noticedNanos) {
            return;
        }
        long countedNanos = noticedNanos - 1 - countStartNanos();
        if (countedNanos >= 0) {
            slots -= (int) Math.min(slots, countedNanos / slotNanos);
            isDrawn = slots > 0;
        }
        if (wantsAir && !isDrawn) {
            draw(window);
        }
        dueNanos = TimedQueue.NEVER;
    }

    void resume(long nowNanos) {
        isBusy = false;
        clearNanos = nowNanos + Math.max(eifsNanos, difsNanos);
        eifsNanos = 0;
        schedule(nowNanos);
    }

    /** A frame has ended that the station could not read, so it leaves room for the ACK. */
    void noteDamagedFrame(long waitNanos) {
        eifsNanos = waitNanos;
    }

    void noteIntactFrame() {
        eifsNanos = 0;
    }

    /** Sets the NAV. */
    void reserve(long untilNanos) {
        navEndNanos = Math.max(navEndNanos, untilNanos);
        askedNavEndNanos = 0;
    }

    /** Sets the NAV for an RTS, which may stay unanswered. */
    void reserveIfFollowed(long followedByNanos, long untilNanos) {
        reserve(Math.min(followedByNanos, untilNanos));
        askedNavEndNanos = untilNanos;
    }

    boolean isReserved(long nowNanos) {
        return nowNanos < navEndNanos;
    }

    private void draw(int window) {
        slots = (int) (random.nextDouble() * (window + 1));
        isDrawn = true;
    }

    private void schedule(long nowNanos) {
        if (wantsAir && !isBusy) {
            dueNanos = Math.max(nowNanos, countStartNanos() + slots * slotNanos);
        }
    }

    private long countStartNanos() {
        return Math.max(clearNanos, navEndNanos + difsNanos);
    }
}
