package dev.fadewire.emulator.spi;

import java.time.Duration;
import java.util.function.Function;

/**
 * The values that the user gave for a model's keys. Where a value is wrong, or a key that is asked for is missing, the method
 * throws an {@link IllegalArgumentException} that tells the user the key and the fix. Only Fadewire implements it.
 */
public interface Parameters {
    /** Whether the user gave this key. */
    boolean has(String key);

    /** A number without a unit, such as {@code 2.5}. */
    double number(String key);

    /** A number from 0 to 1, written as {@code 0.01} or {@code 1%}. */
    double probability(String key);

    /** A time such as {@code 20ms}, which may be 0. */
    Duration duration(String key);

    /** A ratio such as {@code 19dB}. */
    double decibels(String key);

    /** Whether a key that needs no value is there, and is not set to {@code off}. */
    boolean flag(String key);

    /** A value of any other kind. The parser refuses a text by throwing an {@link IllegalArgumentException}. */
    <T> T value(String key, Function<String, T> parser);

    /** The same for a key that may be left out. */
    default <T> T value(String key, Function<String, T> parser, T otherwise) {
        return has(key) ? value(key, parser) : otherwise;
    }

    /** Requires exactly one of the two keys. */
    void requireOneOf(String first, String second);
}
