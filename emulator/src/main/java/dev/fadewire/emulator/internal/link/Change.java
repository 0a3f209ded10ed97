package dev.fadewire.emulator.internal.link;

import java.io.Serializable;

/** Options that come into force at a time, at one port. Those that it leaves out stay as they are. */
public record Change(long timeNanos, int port, Settings options) implements Serializable {}
