package dev.fadewire.emulator.internal;

/** Something that the user asked for and cannot have. The message is one line with the cause and the fix. */
public final class InputException extends IllegalArgumentException {
    public InputException(String message) {
        super(message);
    }

    /** The same complaint, led by the place where the input stood. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage());
    }
}
