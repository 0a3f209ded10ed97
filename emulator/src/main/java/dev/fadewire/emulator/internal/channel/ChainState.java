package dev.fadewire.emulator.internal.channel;

/**
 * A state of a chain that moves only to neighbouring states.
 *
 * @param label how a packet comment names it
 * @param probability its share of the time
 */
record ChainState(String label, double probability, double ber, double downPerSecond, double upPerSecond) {}
