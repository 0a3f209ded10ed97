package dev.fadewire.bridge.internal.capture;

import dev.fadewire.emulator.internal.engine.Direction;
import java.util.List;

/**
 * A capture that the user asked for.
 *
 * @param name the argument as the user wrote it
 * @param directions the directions to capture
 * @param link the link to capture; empty for all
 * @param heardBy the station whose reception is captured; empty to capture every frame on the medium
 */
public record CaptureRequest(
        String name, Capture.Opener opener, List<Direction> directions, String link, String heardBy) {
    private static final String EXTCAP = "(extcap)";

    /** Returns the capture that every live run offers to Wireshark's extcap interface. */
    public static CaptureRequest extcap(Capture.Opener opener) {
        return new CaptureRequest(EXTCAP, opener, Direction.BOTH, "", "");
    }

    /** The extcap capture is left out of reports unless somebody read from it. */
    boolean isWorthReporting(Capture.Totals totals) {
        return !name.equals(EXTCAP) || !totals.equals(Capture.Totals.NONE);
    }
}
