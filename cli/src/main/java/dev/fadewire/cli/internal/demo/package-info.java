/** The hosts and the traffic of {@code fadewire demo}. They need no program besides the JDK. */
@NullMarked
package dev.fadewire.cli.internal.demo;

import org.jspecify.annotations.NullMarked;
