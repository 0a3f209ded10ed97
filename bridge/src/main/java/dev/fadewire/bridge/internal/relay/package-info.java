/** Carries real bytes through the engine. Every driver uses this same path, and supplies only the time. */
@NullMarked
package dev.fadewire.bridge.internal.relay;

import org.jspecify.annotations.NullMarked;
