package dev.fadewire.emulator.internal.engine;

/** A port's new configuration. The flags say whether its random streams, its channel and its position start over. */
public record Change(int port, PortConfig config, boolean reseeds, boolean restartsChannel, boolean moves) {}
