package dev.fadewire.emulator.internal.engine;

/** A port's new configuration, with the parts of its state that start over. The others go on as they are. */
public record Change(int port, PortConfig config, boolean reseeds, boolean restartsChannel, boolean moves) {}
