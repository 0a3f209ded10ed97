package dev.fadewire.bridge.internal.capture;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** One destination of the air view. Only the link's thread writes to it. */
public interface Capture extends Closeable {
    /** A capture as the user wrote it: checked, but with nothing opened yet. */
    interface Plan {
        /** Opens it without changing any file. */
        Capture open(Context context) throws IOException;
    }

    /** What a run may wait for. */
    enum Mode {
        /** Nothing: frames are dropped instead. */
        REAL_TIME,
        /** A disk, but no other program. */
        LOCKSTEP,
        /** Anything. A file appears only when it is whole, and a failure is the run's own. */
        REPLAY
    }

    /** How the captures of one run behave. */
    record Context(Mode mode, Consumer<String> warnings) {
        boolean isLive() {
            return mode != Mode.REPLAY;
        }
    }

    /** How many frames got out, and how many a slow or failed reader lost. */
    record Totals(long written, long dropped) {
        static final Totals NONE = new Totals(0, 0);

        Totals plus(Totals other) {
            return new Totals(written + other.written, dropped + other.dropped);
        }
    }

    /** Begins, once nothing else can refuse the run. */
    void start() throws IOException;

    boolean isListening();

    /** Takes one pcapng block, and neither keeps nor moves the buffer. */
    void write(ByteBuffer block);

    /** Writes what is left, at the end of a run that went well. */
    void finish() throws IOException;

    Totals totals();
}
