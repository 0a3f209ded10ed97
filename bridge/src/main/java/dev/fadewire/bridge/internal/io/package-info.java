/** Addresses, files and the event loop. */
@NullMarked
package dev.fadewire.bridge.internal.io;

import org.jspecify.annotations.NullMarked;
