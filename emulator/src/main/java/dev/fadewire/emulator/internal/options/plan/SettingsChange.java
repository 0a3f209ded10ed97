package dev.fadewire.emulator.internal.options.plan;

import dev.fadewire.emulator.internal.options.Settings;

/** Options that come into force at a time, at one port. Those that it leaves out stay as they are. */
record SettingsChange(long timeNanos, int port, Settings options) {}
