package dev.fadewire.bridge.internal.sim;

import dev.fadewire.serializers.FormatException;
import java.util.List;
import java.util.function.LongConsumer;

/** A driver's way of keeping time with simulators. */
public interface TimeSync {
    ClockMode mode();

    /** Takes in a simulator whose HELLO was in order. */
    Seat join(Member member);

    /** Whether a station has had its one simulator, and so can have no other. */
    default boolean isSpent(SimStation station) {
        return false;
    }

    /** A simulator, as its driver sees it. */
    interface Member {
        /** Its name with its stations, for messages. */
        String name();

        List<SimStation> stations();

        /** Sends the frames that were delivered to it, and lets it run up to, but not at, this time. */
        void grant(long horizonNanos);

        void notice(String text);

        /** Ends its run in good order. The reason is empty unless it is cut short. */
        void dismiss(String reason);

        /** Ends its run with an error. */
        void abort(String reason);
    }

    /** One simulator's place in the run. Its times are of its own clock, and a {@link FormatException} ends it. */
    interface Seat {
        long lookaheadNanos();

        /** How far it may run before it asks. */
        long firstHorizonNanos();

        /** The link's time for something that the simulator does at this time. */
        long linkTime(long timeNanos) throws FormatException;

        /** Runs an action of a station, with its {@link #linkTime}, once nothing earlier can come. */
        void submit(SimStation station, long linkNanos, LongConsumer action) throws FormatException;

        /** Notes a frame for the simulator, and returns the time to stamp it with. */
        long deliveryTime(long dueNanos);

        void advance(long timeNanos) throws FormatException;

        /** Hears twice a second how long it has been silent. */
        default void tick(long silentMillis) {}

        /** It has ended its run in good order. */
        void leave();

        /** It is gone for the reason in this sentence. */
        void lose(String sentence);
    }
}
