/** Network interfaces as users name them, with errors that say what to do. */
@NullMarked
package dev.fadewire.bridge.internal.device;

import org.jspecify.annotations.NullMarked;
