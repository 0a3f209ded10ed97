/** Writes frames as pcapng to files, pipes, sockets and monitor interfaces, without delaying a real-time link. */
@NullMarked
package dev.fadewire.bridge.internal.capture;

import org.jspecify.annotations.NullMarked;
