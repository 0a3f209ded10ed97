package dev.fadewire.bridge.internal.sim;

/** The numbers of the messages. */
final class MessageType {
    static final int HELLO = 1;
    static final int WELCOME = 2;
    static final int FRAME = 3;
    static final int ASK = 4;
    static final int FATE = 5;
    static final int MOVE = 6;
    static final int ADVANCE = 7;
    static final int GRANT = 8;
    static final int END = 9;
    static final int ERROR = 10;
    static final int NOTICE = 11;
    static final int CARRIER = 12;

    private MessageType() {}
}
