/** What {@code fadewire inspect} finds in a frame, and its two ways of printing that. */
@NullMarked
package dev.fadewire.cli.internal.inspect;

import org.jspecify.annotations.NullMarked;
