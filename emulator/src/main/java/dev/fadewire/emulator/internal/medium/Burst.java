package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.emulator.internal.channel.RadioHints;
import dev.fadewire.emulator.internal.link.OnAir;
import dev.fadewire.emulator.internal.mac.MacHeader;
import dev.fadewire.emulator.internal.phy.PhyRate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One transmission. Immutable.
 *
 * @param number counts the transmissions of a medium
 * @param addressee the station that it is for, or {@link Directory#NOBODY}
 * @param job the number of the sender's job that it belongs to, if it carries a frame
 */
record Burst<F extends Frame>(
        long number,
        int sender,
        int addressee,
        MacHeader header,
        @Nullable F frame,
        long job,
        int mpduBytes,
        PhyRate rate,
        long startNanos,
        long durationNanos,
        double powerDbm,
        RadioHints hints,
        List<Neighbour> neighbours)
        implements OnAir<F> {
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
        return rate.preambleNanos(hints().shortPreamble());
    }
}
