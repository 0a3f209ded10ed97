package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.random.RandomStream;
import java.util.function.LongFunction;

/**
 * An end of a link, or a station, as an engine is started with it.
 *
 * @param streamOfSeed gives the random stream that this port, and no other, draws from under a seed
 */
public record Port(String name, PortConfig initial, LongFunction<RandomStream> streamOfSeed) {}
