package dev.fadewire.analysis.internal.rare;

import java.io.Serializable;

/** The counts of one unit's samples. A worker sends back only these, and not the samples themselves. */
public final class UnitResult implements Serializable {
    enum End {
        DONE,
        OUT_OF_TIME,
        RAN_AWAY
    }

    /** For each sample value, the sum of the samples' weights. */
    final double[] weights;

    /** The samples of the original paths alone, which amount to a plain Monte Carlo run. */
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
