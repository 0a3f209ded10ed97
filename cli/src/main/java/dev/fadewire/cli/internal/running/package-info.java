/** How running emulators make themselves known to other commands of the same user. */
@NullMarked
package dev.fadewire.cli.internal.running;

import org.jspecify.annotations.NullMarked;
