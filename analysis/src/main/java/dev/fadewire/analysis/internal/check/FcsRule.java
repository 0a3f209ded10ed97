package dev.fadewire.analysis.internal.check;

import java.util.List;

/** The radio header must tell the truth about the FCS. */
final class FcsRule {
    private FcsRule() {}

    static void judge(List<ObservedFrame> air, boolean hasExactClock, Findings notes) {
        // Older drivers pass frames up as they come, whatever the flags say. Their inexact timestamps give them away.
        boolean ignoresFlags = !hasExactClock
                && air.stream().anyMatch(ObservedFrame::isResponse)
                && air.stream().noneMatch(frame -> frame.isFlaggedBad);
        long wrong = air.stream()
                .filter(frame -> frame.seal != ObservedFrame.Seal.AS_FLAGGED)
                .count();
        if (ignoresFlags && wrong > 0 && 2 * wrong < air.size()) {
            notes.skip(
                    "the flags of " + wrong + " frames are wrong, but the capturing driver seems not to use them",
                    Rule.FCS_FLAG);
            return;
        }
        for (ObservedFrame frame : air) {
            if (frame.seal == ObservedFrame.Seal.WRONG_BUT_UNFLAGGED) {
                notes.add(frame, Rule.FCS_FLAG, "the bad-FCS flag of a frame whose FCS is wrong", "set", "clear");
            } else if (frame.seal == ObservedFrame.Seal.RIGHT_BUT_FLAGGED) {
                notes.add(frame, Rule.FCS_FLAG, "the bad-FCS flag of a frame whose FCS is right", "clear", "set");
            } else if (frame.seal == ObservedFrame.Seal.UNANNOUNCED) {
                notes.add(frame, Rule.FCS_FLAG, "the FCS-at-end flag of a frame that ends in its FCS", "set", "clear");
            }
        }
    }
}
