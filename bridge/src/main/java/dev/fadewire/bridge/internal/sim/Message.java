package dev.fadewire.bridge.internal.sim;

import dev.fadewire.emulator.internal.space.Position;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/** What a simulator and Fadewire say to each other. Times are nanoseconds of the simulator's clock. */
interface Message {
    int NEWEST_VERSION = 2;

    int type();

    /** {@code sharesAir} has an entry for each station. */
    record Welcome(int clock, long lookaheadNanos, long horizonNanos, List<Boolean> sharesAir) implements Message {
        @Override
        public int type() {
            return MessageType.WELCOME;
        }
    }

    /** A FRAME, an ASK, a FATE or a SENT. The payload is the buffer's remaining bytes. */
    record OnAir(int type, long timeNanos, int station, int linkType, RadioFields radio, long tag, ByteBuffer payload)
            implements Message {}

    record Move(long timeNanos, int station, Position position, Position velocity) implements Message {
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

    record Hear(
            long timeNanos,
            int station,
            long tag,
            long durationNanos,
            double chance,
            int drawn,
            int signalDbm,
            int noiseDbm)
            implements Message {
        static final int DRAWN_INTACT = 1;
        static final int DRAWN_LOST = 2;

        double chanceAfterDraw() {
            return drawn == DRAWN_INTACT ? 1 : drawn == DRAWN_LOST ? 0 : chance;
        }

        @Override
        public int type() {
            return MessageType.HEAR;
        }
    }

    record Release(long tag) implements Message {
        @Override
        public int type() {
            return MessageType.RELEASE;
        }
    }

    record Count() implements Message {
        @Override
        public int type() {
            return MessageType.COUNT;
        }
    }

    record Counted(int station, Map<String, Long> values) implements Message {
        @Override
        public int type() {
            return MessageType.COUNTERS;
        }
    }

    /** An ADVANCE or a GRANT. */
    record Time(int type, long nanos) implements Message {}

    /** An END, an ERROR or a NOTICE. */
    record Text(int type, String text) implements Message {}
}
