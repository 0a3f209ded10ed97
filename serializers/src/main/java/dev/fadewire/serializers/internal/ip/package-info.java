/** Finds the IP packet in a frame, and does the kernel's offloaded work on it. Not an API: anything here may change. */
@NullMarked
package dev.fadewire.serializers.internal.ip;

import org.jspecify.annotations.NullMarked;
