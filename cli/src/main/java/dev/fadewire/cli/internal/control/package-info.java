/** The control API and the dashboard, which docs/control.md specifies. */
@NullMarked
package dev.fadewire.cli.internal.control;

import org.jspecify.annotations.NullMarked;
