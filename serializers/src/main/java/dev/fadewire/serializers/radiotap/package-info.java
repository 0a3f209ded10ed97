/** The radiotap header, which carries what a radio knows about an 802.11 frame. */
@NullMarked
package dev.fadewire.serializers.radiotap;

import org.jspecify.annotations.NullMarked;
