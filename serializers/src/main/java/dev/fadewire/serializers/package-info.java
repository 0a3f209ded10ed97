/**
 * Bytes to headers and back.
 *
 * <p>Every {@code parse} reads a buffer from its position to its limit, whatever its byte order, and does not move it.
 * The result shares those bytes, so it is valid for as long as they stay unchanged. Bytes that break their format give a
 * {@link dev.fadewire.serializers.FormatException} and nothing else. Whatever can be written is {@link
 * dev.fadewire.serializers.Writable}.
 */
@NullMarked
package dev.fadewire.serializers;

import org.jspecify.annotations.NullMarked;
