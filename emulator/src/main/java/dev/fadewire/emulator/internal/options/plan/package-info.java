/** Links and media as the user has described them, with their timelines, and the way from there to a running engine. */
@NullMarked
package dev.fadewire.emulator.internal.options.plan;

import org.jspecify.annotations.NullMarked;
