/**
 * Drives relays by one of four clocks: real time, lockstep with simulators, a capture's timestamps, or virtual time.
 */
@NullMarked
package dev.fadewire.bridge.internal.driver;

import org.jspecify.annotations.NullMarked;
