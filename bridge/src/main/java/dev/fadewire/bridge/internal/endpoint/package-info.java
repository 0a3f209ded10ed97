/** The ends of a live link. */
@NullMarked
package dev.fadewire.bridge.internal.endpoint;

import org.jspecify.annotations.NullMarked;
