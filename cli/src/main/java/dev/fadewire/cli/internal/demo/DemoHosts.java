package dev.fadewire.cli.internal.demo;

import dev.fadewire.bridge.internal.driver.Emulation;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.util.function.BooleanSupplier;

/** A running link with something at each end that can make traffic. */
public interface DemoHosts extends Closeable {
    Emulation link();

    /** Sends the traffic and tells what became of it. It takes about ten seconds, or until it is asked to stop. */
    void sendTraffic(PrintStream out, BooleanSupplier shouldStop) throws IOException;
}
