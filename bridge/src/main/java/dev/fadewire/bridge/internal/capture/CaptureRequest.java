package dev.fadewire.bridge.internal.capture;

import dev.fadewire.emulator.internal.link.Direction;
import java.util.List;

/**
 * A capture that the user asked for.
 *
 * @param name as the user wrote it
 * @param directions whose frames it gets
 */
public record CaptureRequest(String name, Capture.Plan plan, List<Direction> directions) {}
