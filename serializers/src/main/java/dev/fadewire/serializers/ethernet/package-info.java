/** Ethernet, LLC and SNAP, and the cooked header that Linux captures put in Ethernet's place. */
@NullMarked
package dev.fadewire.serializers.ethernet;

import org.jspecify.annotations.NullMarked;
