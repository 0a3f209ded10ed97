package dev.fadewire.bridge.internal.sim;

import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.serializers.FormatException;
import java.util.List;

/**
 * A simulator's first message.
 *
 * @param clock the code of a {@link ClockMode}, or {@link #ANY_CLOCK}
 * @param takesOpenHorizon whether each frame that it sends on shared air ends its horizon
 * @param folder where the files are that its options name
 * @param optionCount how many SET messages follow
 */
public record Hello(
        int version,
        int clock,
        String simulator,
        String token,
        List<Claim> claims,
        Replication replication,
        boolean takesOpenHorizon,
        String folder,
        long optionCount)
        implements Message {
    static final int ANY_CLOCK = 0;

    /** Who carries a station's frames. */
    public enum Role {
        FRAMES,
        /** The simulator, which asks for their fates on one link. */
        FATES,
        /** The simulator, which asks for their fates among all its stations. */
        PAIRS
    }

    /**
     * A simulator's request to run one station.
     *
     * @param linkType the kind of frame that it wants to get
     * @param address its MAC address, or 0
     */
    public record Claim(String station, Role role, int linkType, long address) {}

    /**
     * Which of a study's runs this is.
     *
     * @param isLater whether the two numbers are other than the simulator's defaults
     * @param mixesSeed whether they are to be mixed into a seed that the user has fixed
     */
    public record Replication(long seed, long run, boolean isLater, boolean mixesSeed) {
        static final Replication UNKNOWN = new Replication(0, 0, false, false);

        /** The warning for a later run that meets a fixed seed. */
        public static final String REPEATS =
                "this run has a seed or run number of its own, but Fadewire's seed is fixed, so all"
                        + " such runs meet the same fates. Leave Fadewire's seed out, or mix the two: MixSeed() in ns-3, or"
                        + " fadewire-mix-seed = true in OMNeT++.";

        public long salt() {
            return RandomStream.of(seed).numbered(run).nextLong();
        }
    }

    /** An option for the frames of one station or of {@link #ALL}, on their way to one or to all. */
    public record Option(int station, int receiver, String key, String value) implements Message {
        public static final int ALL = 0xffff;

        @Override
        public int type() {
            return MessageType.SET;
        }
    }

    @Override
    public int type() {
        return MessageType.HELLO;
    }

    /** Refuses a simulator that wants another clock than this. */
    public void requireClock(ClockMode mode, String fix) throws FormatException {
        if (clock != ANY_CLOCK && clock != mode.code()) {
            throw new FormatException("wants another clock than this run's; " + fix);
        }
    }
}
