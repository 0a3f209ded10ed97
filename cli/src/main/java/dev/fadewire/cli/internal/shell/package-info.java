/** The namespace, the addresses and the process of {@code fadewire shell}. */
@NullMarked
package dev.fadewire.cli.internal.shell;

import org.jspecify.annotations.NullMarked;
