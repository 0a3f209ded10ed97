/** Which frames a link impairs, in a part of tcpdump's language. */
@NullMarked
package dev.fadewire.emulator.internal.options.filter;

import org.jspecify.annotations.NullMarked;
