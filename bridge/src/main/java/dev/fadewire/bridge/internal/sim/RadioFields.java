package dev.fadewire.bridge.internal.sim;

import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.PhyRate;
import org.jspecify.annotations.Nullable;

/**
 * The radio metadata of a message, in the protocol's units. What is unknown is 0, or for a power -128.
 *
 * @param indexed a rate from 802.11n on, which counts in place of the kbit/s
 */
record RadioFields(
        long durationNanos,
        long rateKbit,
        int frequencyMhz,
        int powerDbm,
        int noiseDbm,
        int flags,
        @Nullable PhyRate indexed) {
    static final int UNKNOWN_POWER = -128;
    static final int SHORT_PREAMBLE = 1;
    static final int DAMAGED = 2;
    private static final int LOST = 4;
    static final RadioFields NONE = new RadioFields(0, 0, 0, UNKNOWN_POWER, UNKNOWN_POWER, 0, null);
    static final RadioFields GIVEN_UP = new RadioFields(0, 0, 0, UNKNOWN_POWER, UNKNOWN_POWER, LOST, null);

    private static final long MOST_U32 = 0xffff_ffffL;

    static RadioFields of(Reception reception) {
        PhyRate rate = reception.rate();
        return new RadioFields(
                Math.min(MOST_U32, reception.durationNanos()),
                Math.min(MOST_U32, reception.bitsPerSecond() / 1000),
                (int) Math.round(reception.hertz() / 1e6),
                power(reception.signalDbm()),
                power(reception.noiseDbm()),
                (reception.isDamaged() ? DAMAGED : 0) | (reception.arrives() ? 0 : LOST),
                rate != null && rate.format().hasMcsIndex() ? rate : null);
    }

    TxVector toHints() {
        return equals(NONE)
                ? TxVector.NONE
                : new TxVector(
                        indexed != null
                                ? indexed
                                : PhyRate.ofMbit(rateKbit / 1e3).orElse(null),
                        rateKbit == 0 ? Double.NaN : rateKbit / 1e3,
                        (flags & SHORT_PREAMBLE) != 0,
                        frequencyMhz == 0 ? Double.NaN : frequencyMhz * 1e6,
                        dbm(powerDbm));
    }

    static double dbm(int power) {
        return power == UNKNOWN_POWER ? Double.NaN : power;
    }

    private static int power(double dbm) {
        return Double.isNaN(dbm) ? UNKNOWN_POWER : (int) Math.max(-127, Math.min(127, Math.round(dbm)));
    }
}
