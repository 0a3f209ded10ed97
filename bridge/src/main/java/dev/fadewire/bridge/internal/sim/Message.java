package dev.fadewire.bridge.internal.sim;

import dev.fadewire.emulator.internal.space.Position;
import java.nio.ByteBuffer;
import java.util.List;

/** What a simulator and Fadewire say to each other. Times are nanoseconds of the simulator's clock. */
sealed interface Message {
    int VERSION = 1;

    /** In {@link Hello}: the simulator takes either clock. */
    int ANY_CLOCK = 0;

    int type();

    /**
     * A simulator's request to run one station.
     *
     * @param asksFates whether the simulator carries its frames, and only asks for their fates
     * @param linkType the kind of frame that it wants to get
     */
    record Claim(String station, boolean asksFates, int linkType) {}

    record Hello(int clock, String simulator, String token, List<Claim> claims) implements Message {
        @Override
        public int type() {
            return MessageType.HELLO;
        }
    }

    record Welcome(int clock, long lookaheadNanos, long horizonNanos) implements Message {
        @Override
        public int type() {
            return MessageType.WELCOME;
        }
    }

    /** A FRAME, an ASK or a FATE. The payload is the buffer's remaining bytes. */
    record OnAir(int type, long timeNanos, int station, int linkType, RadioFields radio, ByteBuffer payload)
            implements Message {}

    record Move(long timeNanos, int station, Position position) implements Message {
        @Override
        public int type() {
            return MessageType.MOVE;
        }
    }

    record Carrier(long timeNanos, int station, boolean isBusy) implements Message {
        @Override
        public int type() {
            return MessageType.CARRIER;
        }
    }

    /** An ADVANCE or a GRANT. */
    record Time(int type, long nanos) implements Message {}

    /** An END, an ERROR or a NOTICE. */
    record Text(int type, String text) implements Message {}
}
