package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.phy.PhyRate;

/**
 * The radio rules of one station: the six assessments of Gburzynski and Nikolaidis (2006). The medium itself only keeps
 * the time and the interference during each reception. Powers are in milliwatts. Implementations are immutable.
 */
public interface ReceptionModel {
    /** 1. The path loss from this station. {@code share} is the pair's uniform draw from 0 to 1, for shadowing. */
    double attenuationDb(double metres, double share);

    /** The distance beyond which the path loss is always at least this much. */
    double rangeMetres(double attenuationDb);

    /**
     * 2. The combined power of the first {@code count} signals, leaving out the index {@code without}, or none if that
     * is -1.
     */
    double add(double[] signals, int count, int without);

    /** 3. Whether carrier sense reports the medium as busy at this total power. */
    boolean senses(double total);

    /**
     * 4. Whether the receiver switches to a new signal from the current one. The current power and time are 0 if it is
     * idle.
     */
    boolean switchesTo(double signal, double current, long currentNanos);

    /** Whether a preamble is detected despite the strongest interference during it. */
    boolean detectsPreamble(double signal, double interference);

    /** 5. Whether a frame counts as received, once its bit errors have been drawn. */
    boolean survives(Transmission reception);

    /** 6. The bit error rate of this station's frames at a receiver with this SINR. */
    double bitErrorRate(PhyRate rate, double sinrDb);
}
