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

    // From version 2 on.
    static final int SET = 13;
    static final int SENT = 14;
    static final int RELEASE = 15;
    static final int HEAR = 16;
    static final int COUNT = 17;
    static final int COUNTERS = 18;

    private MessageType() {}
}
