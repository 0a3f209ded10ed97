package dev.fadewire.bridge.internal.relay;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.emulator.internal.queue.Counters;

/** Where a link puts the frames that it delivers. */
public interface FrameSink {
    /** The {@link #linkType} of a sink that takes any frame without conversion. */
    int ANY_LINK_TYPE = -1;

    /** What receives this sink's frames. It decides whether {@link LoopGuard} may send a probe there. */
    enum ReceiverKind {
        /** Network stacks, which ignore a frame of a type that they do not know. */
        HOSTS,
        /** A program, which may take any frame for data. */
        PROGRAM,
        /** A simulator or a file, which must never get a probe. */
        RECORD
    }

    default ReceiverKind receiverKind() {
        return ReceiverKind.RECORD;
    }

    /** The kind of frame that it takes; the link converts others. */
    int linkType();

    /** For a sink of bare IP packets, what is known of the host behind it. */
    default IpHost ipHost() {
        return IpHost.UNKNOWN;
    }

    /** Returns its name for messages. */
    default String describe() {
        return "the far end";
    }

    /** Whether it takes super-frames and unfinished checksums. */
    default boolean takesOffload() {
        return false;
    }

    /** Reports that carrier sense has become busy or idle. Only sinks that run their own 802.11 MAC need it. */
    default void sense(boolean isBusy, long timeNanos) {}

    /** Reports that one of its own raw frames has left the antenna, or that the DCF has given up one of its others. */
    default void sent(Packet packet, boolean hasGivenUp, long timeNanos) {}

    /** Whether each packet's note must be its {@link Reception}. */
    default boolean wantsReception() {
        return false;
    }

    /**
     * Sends a packet without blocking. A sink that batches may retain it until the batch is flushed.
     *
     * @param dueNanos when the engine delivered it
     * @param origin where to count a failure that shows only after this has returned
     * @return false if it could not be sent; the sink itself warns the user
     */
    boolean send(Packet packet, long dueNanos, Counters origin);
}
