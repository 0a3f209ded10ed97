package dev.fadewire.analysis.internal.check;

import java.util.List;
import java.util.Map;

/**
 * What a check has found.
 *
 * @param frames how many of the capture's are 802.11
 * @param timestamps what they mark; "unknown" if the capture does not show it
 * @param unjudged the rules that could not be applied, each with the reason
 */
public record CheckResult(long frames, String timestamps, List<Violation> violations, Map<Rule, String> unjudged) {}
