package dev.fadewire.bridge.internal.capture;

import dev.fadewire.emulator.internal.engine.Direction;
import java.util.List;

/**
 * A capture that the user asked for.
 *
 * @param name as the user wrote it
 * @param directions whose frames it gets
 * @param link whose frames it gets; empty for all
 * @param hearer the station as which it hears shared air; empty for the view from above
 */
public record CaptureRequest(String name, Capture.Plan plan, List<Direction> directions, String link, String hearer) {
    private static final String EXTCAP = "(extcap)";

    /** The one that every live link has, for Wireshark to find. */
    public static CaptureRequest extcap(Capture.Plan plan) {
        return new CaptureRequest(EXTCAP, plan, Direction.BOTH, "", "");
    }

    /** The extcap's is worth a word only if it was used. */
    boolean isWorthReporting(Capture.Totals totals) {
        return !name.equals(EXTCAP) || !totals.equals(Capture.Totals.NONE);
    }
}
