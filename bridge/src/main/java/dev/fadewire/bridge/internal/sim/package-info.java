/** The simulator protocol, which docs/protocol.md specifies. */
@NullMarked
package dev.fadewire.bridge.internal.sim;

import org.jspecify.annotations.NullMarked;
