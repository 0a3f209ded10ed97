package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.PhyRate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One PPDU: a preamble and an MPDU, as a station sends them. Immutable.
 *
 * @param number counts the transmissions of a medium
 * @param addressee the station that it is for, or {@link AddressTable#NOBODY}
 * @param widthMhz that of its rate, unless a station with a wider channel repeats it in each 20 MHz
 * @param mpduNumber the number of the {@link PendingMpdu} that it carries, or -1
 */
record Ppdu<F extends Frame>(
        long number,
        int sender,
        int addressee,
        MacHeader header,
        @Nullable F frame,
        long mpduNumber,
        int mpduBytes,
        PhyRate rate,
        int widthMhz,
        long startNanos,
        long durationNanos,
        double powerDbm,
        TxVector txVector,
        List<Neighbour> neighbours)
        implements SentFrame<F> {
    @Override
    public int bytes() {
        return frame == null ? mpduBytes : frame.bytes();
    }

    boolean reaches(int station) {
        for (int i = 0; i < neighbours.size(); i++) {
            if (neighbours.get(i).station() == station) {
                return true;
            }
        }
        return false;
    }

    /** How many of the MPDU's bits are out so long after the start, at its rate; negative within the preamble. */
    int bitsSentBy(long sinceStartNanos) {
        return (int) Math.round((double) (sinceStartNanos - preambleNanos()) * rate.mbit() / 1e3);
    }

    long preambleNanos() {
        return rate.preambleNanos(txVector().shortPreamble());
    }
}
