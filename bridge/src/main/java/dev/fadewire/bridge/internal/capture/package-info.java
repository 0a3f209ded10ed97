/** Where the air view goes. No destination ever holds up a live link. */
@NullMarked
package dev.fadewire.bridge.internal.capture;

import org.jspecify.annotations.NullMarked;
