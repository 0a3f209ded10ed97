/** The drivers, which give a relay its time and its frames. */
@NullMarked
package dev.fadewire.bridge.internal.driver;

import org.jspecify.annotations.NullMarked;
