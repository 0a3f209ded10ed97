/** The endpoints of a live run: TAPs, existing interfaces, monitor interfaces, sockets and simulators. */
@NullMarked
package dev.fadewire.bridge.internal.endpoint;

import org.jspecify.annotations.NullMarked;
