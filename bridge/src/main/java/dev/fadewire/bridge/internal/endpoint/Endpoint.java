package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.relay.Outlet;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** One end of a live link. It is opened off the loop, and started, sent to and closed on it. */
public interface Endpoint extends Outlet, Closeable {
    /** An endpoint as the user wrote it: checked, but with nothing opened yet. */
    interface Plan {
        Endpoint open(Loop loop, Consumer<String> warnings) throws IOException;
    }

    /** Begins to pass what it receives to the inlet. */
    void start(Inlet inlet);

    /** Frames that the kernel dropped because the emulator fell behind. */
    long droppedByKernel();

    /** The endpoint as a user would write it, with the port that it really got. */
    String describe();
}
