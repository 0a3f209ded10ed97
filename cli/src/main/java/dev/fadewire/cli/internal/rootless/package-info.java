/** Runs {@code shell} and {@code demo} without root: the user namespace, and the gateway from there to the host. */
@NullMarked
package dev.fadewire.cli.internal.rootless;

import org.jspecify.annotations.NullMarked;
