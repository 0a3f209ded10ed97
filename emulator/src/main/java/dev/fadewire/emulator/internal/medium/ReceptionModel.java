package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.phy.PhyRate;

/**
 * The six judgements that make a medium (Gburzynski and Nikolaidis 2006), as one station makes them. The medium itself only
 * keeps the time, and the history of each reception. Powers are in milliwatts. Implementations are immutable.
 */
public interface ReceptionModel {
    /** 1. What a signal of this station loses on its way. The share, from 0 to 1, is drawn once for the pair. */
    double attenuationDb(double metres, double share);

    /** No station further away loses less than this. */
    double rangeMetres(double attenuationDb);

    /** 2. What the first so many signals add up to, without the one at an index, which may be -1. */
    double add(double[] signals, int count, int without);

    /** 3. Whether the station takes the air for busy. */
    boolean senses(double total);

    /** 4. Whether the station turns to a new signal, from the one that it has followed for so long; that is 0 if it is idle. */
    boolean turnsTo(double signal, double followed, long followedNanos);

    /** Whether a preamble could be told from the strongest interference that it met. */
    boolean acquires(double signal, double interference);

    /** 5. Whether a frame counts as received, once its bits have met their fate. */
    boolean survives(Transmission reception);

    /** 6. How many of this station's bits are hit at a receiver, as a probability for each. */
    double bitErrorRate(PhyRate rate, double sinrDb);
}
