package dev.fadewire.analysis.internal.check;

import java.util.List;
import java.util.Map;

/**
 * What {@link MacCheck} has found in a capture.
 *
 * @param frames the number of 802.11 frames
 * @param timestamps the point of a frame that timestamps mark, or "unknown" if the capture does not show it
 * @param unjudged the rules that could not be applied, each with the reason
 */
public record CheckResult(long frames, String timestamps, List<Violation> violations, Map<Rule, String> unjudged) {}
