/** What every layer of the engine may use. docs/architecture.md describes the layers. */
@NullMarked
package dev.fadewire.emulator.internal;

import org.jspecify.annotations.NullMarked;
