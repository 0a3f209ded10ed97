package dev.fadewire.analysis.internal.check;

/**
 * One violation of a rule.
 *
 * @param frame the frame's number in the capture, counted from 1
 * @param subject the field or gap that has the wrong value
 */
public record Violation(long frame, Rule rule, String subject, String expected, String found) {}
