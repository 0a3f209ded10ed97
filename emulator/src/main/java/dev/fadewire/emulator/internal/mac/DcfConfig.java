package dev.fadewire.emulator.internal.mac;

import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;

/**
 * The parameters of the DCF, and the times that follow from them (IEEE 802.11-2016, 10.3).
 *
 * @param rtsBytes a longer MPDU is announced by an RTS
 * @param shortAttempts how often an RTS, or a frame without one, is sent at most
 * @param longAttempts the same for a frame after a CTS
 */
public record DcfConfig(
        long sifsNanos,
        long slotNanos,
        int aifsn,
        int cwMin,
        int cwMax,
        int rtsBytes,
        int shortAttempts,
        int longAttempts,
        boolean adaptsRate) {
    /** At 2.4 GHz. */
    public static final long SIFS_NANOS = Band.GHZ_2_4.sifsNanos();

    public static final long SHORT_SLOT_NANOS = 9_000;
    public static final long LONG_SLOT_NANOS = 20_000;

    /** The time that clear channel assessment takes to detect a signal. */
    public static final long CCA_NANOS = 4_000;

    static final int RTS_BYTES = 20;

    /** The length of an ACK or a CTS. */
    public static final int RESPONSE_BYTES = 14;

    public static final DcfConfig DEFAULTS =
            new DcfConfig(SIFS_NANOS, SHORT_SLOT_NANOS, 2, 15, 1023, Integer.MAX_VALUE, 7, 4, false);

    /** A SIFS, and the ACK or CTS that answers a frame of this rate. */
    public static long responseNanos(PhyRate rate) {
        return rate.band().sifsNanos() + rate.controlRate().airtimeNanos(RESPONSE_BYTES, false);
    }

    public DcfConfig in(Band band) {
        return new DcfConfig(
                band.sifsNanos(), slotNanos, aifsn, cwMin, cwMax, rtsBytes, shortAttempts, longAttempts, adaptsRate);
    }

    public long difsNanos() {
        return sifsNanos + aifsn * slotNanos;
    }

    /**
     * The EIFS, which leaves room for an ACK at the lowest rate. That rate is 1 Mbit/s after an 802.11b frame, and
     * after any frame if the long slot shows that 802.11b stations are present.
     */
    long eifsNanos(PhyRate damagedRate) {
        return responseNanos(
                        slotNanos == LONG_SLOT_NANOS && damagedRate.band() == Band.GHZ_2_4
                                ? PhyRate.DSSS_1
                                : damagedRate.lowest())
                + difsNanos();
    }

    /** The ACK and CTS timeout: the response's preamble must have been received this long after the frame. */
    long timeoutNanos(PhyRate rate) {
        return sifsNanos + slotNanos + rate.controlRate().preambleNanos(false);
    }

    /** The mean time for one frame exchange, with its backoff, if there is no contention and no loss. */
    public long exchangeNanos(PhyRate rate, int mpduBytes) {
        long handshake = rate.controlRate().airtimeNanos(RTS_BYTES, false) + responseNanos(rate) + sifsNanos;
        return difsNanos()
                + cwMin * slotNanos / 2
                + (mpduBytes > rtsBytes ? handshake : 0)
                + rate.airtimeNanos(mpduBytes, false)
                + responseNanos(rate);
    }
}
