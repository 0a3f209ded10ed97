package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.link.DirectionConfig;
import dev.fadewire.emulator.internal.medium.StationConfig;
import dev.fadewire.emulator.internal.queue.QueueConfig;
import dev.fadewire.emulator.internal.space.Mobility;
import org.jspecify.annotations.Nullable;

/**
 * All the options of one port, as typed values.
 *
 * @param direction counts only on a link
 * @param station counts only on shared air
 * @param mobility null where the station was given no position
 */
public record PortConfig(
        QueueConfig queue,
        DirectionConfig direction,
        StationConfig station,
        @Nullable Mobility mobility,
        long seed) {}
