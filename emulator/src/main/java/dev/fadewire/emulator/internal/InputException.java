package dev.fadewire.emulator.internal;

/** An error in the user's input. The message is one line with the cause and the fix. */
public final class InputException extends IllegalArgumentException {
    public InputException(String message) {
        super(message);
    }

    /** The same error, prefixed with where the input came from. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage());
    }
}
