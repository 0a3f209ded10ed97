package dev.fadewire.bridge.internal.capture;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** One output of captured frames, such as a file or a socket. Only the link's thread writes to it. */
public interface Capture extends Closeable {
    /** A parsed and validated {@code --capture} argument, which opens the capture later. */
    interface Opener {
        /** Opens it without changing any file. */
        Capture open(Context context) throws IOException;
    }

    /** Decides when a run waits for a slow capture, and when the capture drops frames. */
    enum Mode {
        /** The run never waits; a slow capture drops frames. */
        REAL_TIME,
        /** The run waits for a file, but not for another program. */
        LOCKSTEP,
        /** The run always waits. A file appears only once it is complete, and a write failure fails the run. */
        REPLAY
    }

    /** How the captures of one run behave. */
    record Context(Mode mode, Consumer<String> warnings) {
        boolean isLive() {
            return mode != Mode.REPLAY;
        }
    }

    /** How many frames were written, and how many were dropped because the reader was slow or had failed. */
    record Totals(long written, long dropped) {
        static final Totals NONE = new Totals(0, 0);

        Totals plus(Totals other) {
            return new Totals(written + other.written, dropped + other.dropped);
        }
    }

    /** Starts writing. Call it only after all checks that could refuse the run, since it may replace a file. */
    void start() throws IOException;

    boolean isListening();

    /** Takes one pcapng block, and neither keeps nor moves the buffer. */
    void write(ByteBuffer block);

    /** Writes what is left, at the end of a run that went well. */
    void finish() throws IOException;

    Totals totals();
}
