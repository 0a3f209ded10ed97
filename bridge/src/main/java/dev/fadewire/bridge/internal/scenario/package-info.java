/** Link options and scenarios as users give them: as flags, in files, and through the control API. */
@NullMarked
package dev.fadewire.bridge.internal.scenario;

import org.jspecify.annotations.NullMarked;
