package dev.fadewire.emulator.internal.queue;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.SentFrame;

/**
 * Hears what an engine does, in the order of time. The port is the one at which a frame entered. Each frame, and each copy
 * that the listener makes, ends in exactly one call of {@link #delivered}, {@link #lost} or {@link #released}. A listener
 * must not offer frames to the engine that is calling it.
 */
public interface FrameListener<F extends Frame> extends Classifier.Warnings {
    /** A second frame like this one, which is to have a fate of its own. */
    default F duplicate(F frame) {
        return frame;
    }

    /** A frame has been sent, and will be delivered at this time. */
    default void scheduled(int port, F frame, long dueNanos) {}

    default void delivered(int port, F frame, long timeNanos) {}

    default void lost(int port, F frame, DropReason reason) {}

    /**
     * A frame goes on the air of a link whose directions are independent, and its fate is known.
     *
     * @param arrives whether it will be delivered, intact or not
     */
    default void transmitted(int port, F frame, Transmission transmission, boolean arrives) {}

    // The rest is for shared air.

    /** Whether the station takes raw 802.11 frames, and answers them itself. */
    default boolean hasExternalMac(int station) {
        return false;
    }

    /** Makes the frame to deliver to a station from the PPDU that it has received. */
    default F copyFor(int station, SentFrame<F> sent, Transmission reception) {
        return requireNonNull(sent.frame());
    }

    /** Makes the frame to deliver to a station from one that did not match the filter. */
    default F copyFor(int station, F spared) {
        return spared;
    }

    /** The engine no longer needs a frame, because copies of it were delivered in its place. */
    default void released(F frame) {}

    /** A station starts to send. */
    default void ppduStarted(SentFrame<F> sent, Transmission asSent) {}

    /** A station has received a PPDU to its end, with or without bit errors. */
    default void ppduReceived(int station, SentFrame<F> sent, Transmission reception) {}

    /** Reports the outcome of a PPDU at its addressee. A group-addressed PPDU is reported as it was sent. */
    default void ppduOutcome(SentFrame<F> sent, Transmission reception) {}

    /** A station's MAC is through with a frame: a raw one has left the antenna, or the DCF has sent it or given it up. */
    default void sent(int station, F frame, boolean hasGivenUp, long timeNanos) {}

    /** The carrier has come or gone at a station that brings its own MAC. */
    default void carrierChanged(int station, boolean isBusy, long timeNanos) {}
}
