package dev.fadewire.bridge.internal.sim;

import dev.fadewire.serializers.FormatException;
import java.util.List;
import java.util.function.LongConsumer;

/** Synchronises the simulators' clocks with the run's, in real time or in lockstep. */
public interface TimeSync {
    ClockMode mode();

    /** Registers a simulator whose HELLO was accepted. */
    SimulatorClock join(Simulator simulator);

    /** Whether a station has already had a simulator in a run that does not allow reconnecting. */
    default boolean hasBeenClaimed(SimStation station) {
        return false;
    }

    /** A simulator, as its driver sees it. */
    interface Simulator {
        /** Its name with its stations, for messages. */
        String name();

        List<SimStation> stations();

        /** Whether it can be granted a horizon on shared air that holds only until it sends a frame. */
        boolean takesOpenHorizon();

        /** Sends the buffered frames and a GRANT, which lets it run up to, but not including, this time. */
        void grant(long horizonNanos);

        void notice(String text);

        /** Sends END. The reason is empty unless the run was cut short. */
        void dismiss(String reason);

        /** Sends ERROR and ends the session. */
        void abort(String reason);
    }

    /**
     * The time-keeping for one simulator. Times are on the simulator's clock, and a {@link FormatException} ends its
     * session.
     */
    interface SimulatorClock {
        long lookaheadNanos();

        /** Returns the time up to which it may run before its first ADVANCE. */
        long firstHorizonNanos();

        /** The link's time for something that the simulator does at this time. */
        long linkTime(long timeNanos) throws FormatException;

        /** Runs a station's action with its {@link #linkTime}, as soon as no earlier event can arrive. */
        void submit(SimStation station, long linkNanos, LongConsumer action) throws FormatException;

        /** Notes that the simulator has sent a frame at this {@link #linkTime}. */
        default void noteSent(long linkNanos) {}

        /** Runs the actions that were submitted, if no other simulator could come before them, so that they are counted. */
        default void settle() {}

        /** Notes a frame for the simulator, and returns the time to stamp it with. */
        long deliveryTime(long dueNanos);

        void advance(long timeNanos) throws FormatException;

        /** Called twice a second with the time since the simulator's last message. */
        default void tick(long silentMillis) {}

        /** Called when the simulator has sent END. */
        void leave();

        /** Called when the connection has broken or the simulator has violated the protocol. */
        void onDisconnect(String reason);
    }
}
