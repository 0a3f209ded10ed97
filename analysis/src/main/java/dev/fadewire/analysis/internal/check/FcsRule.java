package dev.fadewire.analysis.internal.check;

import java.util.List;

/** Checks that the FCS flags of the radio header agree with the frame's bytes. */
final class FcsRule {
    private FcsRule() {}

    static void check(List<ObservedFrame> frames, boolean hasExactClock, Findings findings) {
        // Older drivers pass on damaged frames without setting the flag. They are recognised by their inexact
        // timestamps.
        boolean ignoresFlags = !hasExactClock
                && frames.stream().anyMatch(ObservedFrame::isResponse)
                && frames.stream().noneMatch(frame -> frame.isFlaggedBad);
        long wrong = frames.stream()
                .filter(frame -> frame.fcsFlagState != ObservedFrame.FcsFlagState.AS_FLAGGED)
                .count();
        if (ignoresFlags && wrong > 0 && 2 * wrong < frames.size()) {
            findings.skip(
                    "the flags of " + wrong + " frames are wrong, but the capturing driver seems not to use them",
                    Rule.FCS_FLAG);
            return;
        }
        for (ObservedFrame frame : frames) {
            if (frame.fcsFlagState == ObservedFrame.FcsFlagState.WRONG_BUT_UNFLAGGED) {
                findings.add(frame, Rule.FCS_FLAG, "the bad-FCS flag of a frame whose FCS is wrong", "set", "clear");
            } else if (frame.fcsFlagState == ObservedFrame.FcsFlagState.RIGHT_BUT_FLAGGED) {
                findings.add(frame, Rule.FCS_FLAG, "the bad-FCS flag of a frame whose FCS is right", "clear", "set");
            } else if (frame.fcsFlagState == ObservedFrame.FcsFlagState.UNANNOUNCED) {
                findings.add(
                        frame, Rule.FCS_FLAG, "the FCS-at-end flag of a frame that ends in its FCS", "set", "clear");
            }
        }
    }
}
