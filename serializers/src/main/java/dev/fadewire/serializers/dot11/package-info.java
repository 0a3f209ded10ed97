/** IEEE 802.11 MAC frames, and the radio headers that captures put before them. */
@NullMarked
package dev.fadewire.serializers.dot11;

import org.jspecify.annotations.NullMarked;
