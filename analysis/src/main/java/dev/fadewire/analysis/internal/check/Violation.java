package dev.fadewire.analysis.internal.check;

/**
 * One thing that is wrong with a frame.
 *
 * @param frame its number in the capture, from 1
 * @param subject what the two values are of
 */
public record Violation(long frame, Rule rule, String subject, String expected, String found) {}
