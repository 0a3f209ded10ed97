package dev.fadewire.emulator.internal.mac;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.time.TimedQueue;

/**
 * The DCF's backoff counter and NAV, which decide when a station may send. There is no event for each slot: the idle
 * slots are counted when the medium turns busy.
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

    /** Whether a backoff is running. Without one, a frame may go as soon as the medium has been idle for a DIFS. */
    private boolean isDrawn;

    private boolean isBusy;

    /** The end of the DIFS or EIFS. Slots are counted from here, unless the NAV ends later. */
    private long ifsEndNanos;

    private long navEndNanos = Long.MIN_VALUE / 2;

    /** The end of the NAV that an RTS asked for. It applies only if another frame follows the RTS in time. */
    private long rtsNavEndNanos;

    /** The EIFS that replaces the DIFS after a damaged frame, or 0. */
    private long eifsNanos;

    private boolean isAccessRequested;
    private long dueNanos = TimedQueue.NEVER;

    Backoff(DcfConfig config, RandomStream random) {
        this.random = random;
        configure(config);
    }

    private Backoff(Backoff original) {
        random = original.random.copy();
        slotNanos = original.slotNanos;
        difsNanos = original.difsNanos;
        eifsNanos = original.eifsNanos;
        slots = original.slots;
        isDrawn = original.isDrawn;
        isBusy = original.isBusy;
        ifsEndNanos = original.ifsEndNanos;
        navEndNanos = original.navEndNanos;
        rtsNavEndNanos = original.rtsNavEndNanos;

        isAccessRequested = original.isAccessRequested;
        dueNanos = original.dueNanos;
    }

    Backoff copy() {
        return new Backoff(this);
    }

    void configure(DcfConfig config) {
        slotNanos = config.slotNanos();
        difsNanos = config.difsNanos();
    }

    void reseed(RandomStream newRandom) {
        random = newRandom;
    }

    /** When the frame that waits may go, or never. */
    long dueNanos() {
        return dueNanos;
    }

    void requestAccess(int cw, long nowNanos) {
        isAccessRequested = true;
        if (!isDrawn && (isBusy || isNavSet(nowNanos))) {
            draw(cw);
        }
        schedule(nowNanos);
    }

    void accessGranted() {
        isAccessRequested = false;
        eifsNanos = 0;
        dueNanos = TimedQueue.NEVER;
    }

    /** Draws a new backoff after every frame exchange, whether or not it succeeded or another frame waits. */
    void restart(int cw, long nowNanos) {
        draw(cw);
        ifsEndNanos = Math.max(ifsEndNanos, nowNanos + difsNanos);
    }

    /**
     * Pauses the countdown. If it runs out before CCA can detect the signal, the station still sends, and the frames
     * collide.
     */
    void freeze(int cw, long nowNanos, long noticedNanos) {
        isBusy = true;
        if (isNavSet(nowNanos)) {
            navEndNanos = Math.max(navEndNanos, rtsNavEndNanos);
        }
        if (dueNanos < noticedNanos) {
            return;
        }
        long countedNanos = noticedNanos - 1 - countStartNanos();
        if (countedNanos >= 0) {
            slots -= (int) Math.min(slots, countedNanos / slotNanos);
            isDrawn = slots > 0;
        }
        if (isAccessRequested && !isDrawn) {
            draw(cw);
        }
        dueNanos = TimedQueue.NEVER;
    }

    void resume(long nowNanos) {
        isBusy = false;
        ifsEndNanos = nowNanos + Math.max(eifsNanos, difsNanos);
        eifsNanos = 0;
        schedule(nowNanos);
    }

    /** Waits an EIFS after a damaged frame, which leaves room for that frame's ACK. */
    void noteDamagedFrame(long waitNanos) {
        eifsNanos = waitNanos;
    }

    void noteIntactFrame() {
        eifsNanos = 0;
    }

    void updateNav(long untilNanos) {
        navEndNanos = Math.max(navEndNanos, untilNanos);
        rtsNavEndNanos = 0;
    }

    /** Sets the NAV for an RTS, which may stay unanswered. */
    void updateNavForRts(long followedByNanos, long untilNanos) {
        updateNav(Math.min(followedByNanos, untilNanos));
        rtsNavEndNanos = untilNanos;
    }

    boolean isNavSet(long nowNanos) {
        return nowNanos < navEndNanos;
    }

    private void draw(int cw) {
        slots = (int) (random.nextDouble() * (cw + 1));
        isDrawn = true;
    }

    private void schedule(long nowNanos) {
        if (isAccessRequested && !isBusy) {
            dueNanos = Math.max(nowNanos, countStartNanos() + slots * slotNanos);
        }
    }

    private long countStartNanos() {
        return Math.max(ifsEndNanos, navEndNanos + difsNanos);
    }
}
