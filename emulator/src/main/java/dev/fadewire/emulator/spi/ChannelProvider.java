package dev.fadewire.emulator.spi;

import static java.util.Objects.requireNonNull;

import java.util.List;

/**
 * A channel model under the name that users write, as in {@code --channel NAME:key=value}.
 *
 * <p>A plug-in is a jar that lists its providers in {@code META-INF/services/dev.fadewire.emulator.spi.ChannelProvider}. Each
 * must be a public class with a public constructor that takes no arguments. {@code --plugin JAR} loads them.
 */
public interface ChannelProvider {
    /**
     * A key that the model takes, for the help and for errors.
     *
     * @param name lower-case letters, digits and hyphens
     * @param example a value to suggest, such as {@code 20ms}; empty for a key that takes none
     * @param meaning a few words on what it sets, and on its default if it has one
     */
    record Key(String name, String example, String meaning) {
        /** No part may be null. */
        public Key {
            requireNonNull(name, "a key needs a name");
            requireNonNull(example, "a key needs an example, which may be empty");
            requireNonNull(meaning, "a key needs a meaning");
        }
    }

    /** The model's name, in lower-case letters, digits and hyphens. */
    String name();

    /** One sentence for the help. */
    String description();

    /** All the keys that it takes. Fadewire refuses any other before it calls {@link #create}. */
    List<Key> keys();

    /**
     * Makes the model with the values that the user wrote.
     *
     * @throws IllegalArgumentException if they do not go together; the user sees its message
     */
    ChannelModel create(Parameters parameters);
}
