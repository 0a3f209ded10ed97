package dev.fadewire.emulator.internal.link;

/** Options that come into force at a time, in one direction. Those that it leaves out stay as they are. */
public record Change(long timeNanos, Direction direction, Settings options) {}
