/** Helpers that Fadewire's own modules share. Not an API: anything here may change. */
@NullMarked
package dev.fadewire.serializers.internal;

import org.jspecify.annotations.NullMarked;
