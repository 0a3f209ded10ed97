/** The {@code fadewire} command. Its interface is the command line; these classes are no API. */
@NullMarked
package dev.fadewire.cli;

import org.jspecify.annotations.NullMarked;
