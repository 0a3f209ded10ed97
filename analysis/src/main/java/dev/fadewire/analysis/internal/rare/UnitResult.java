package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;

/** The samples of one unit, evaluated where they were taken. Only this travels back from a worker. */
public final class UnitResult implements Serializable {
    enum End {
        DONE,
        OUT_OF_TIME,
        RAN_AWAY
    }

    /** For each value, the samples with their weights. */
    final double[] weights;

    /** The samples of the paths that were never split off. */
    final Lre plain;

    End end = End.DONE;
    long frames;

    UnitResult(int highest) {
        weights = new double[highest + 1];
        plain = new Lre(highest);
    }

    UnitResult ended(End how, long framesOffered) {
        end = how;
        frames = framesOffered;
        return this;
    }
}
