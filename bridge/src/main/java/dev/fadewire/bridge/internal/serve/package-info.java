/** A server that makes a lockstep run for each simulator that connects, from the stations and options that it brings. */
@NullMarked
package dev.fadewire.bridge.internal.serve;

import org.jspecify.annotations.NullMarked;
