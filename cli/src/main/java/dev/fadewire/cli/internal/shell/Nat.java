package dev.fadewire.cli.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.TextFile;
import java.io.Closeable;
import java.io.IOException;

/**
 * Lets an enclosure reach beyond the host. A small script sets that up and undoes it when its input closes, which happens
 * however this process ends, SIGKILL included.
 */
public final class Nat implements Closeable {
    private final Process keeper;

    public Nat(Enclosure enclosure) throws IOException {
        String script = TextFile.bundled(Nat.class, "/nat.sh");
        keeper = new ProcessBuilder("sh", "-c", script, "nat", enclosure.outsideName(), enclosure.network())
                .redirectErrorStream(true)
                .start();
        String answer = keeper.inputReader(UTF_8).readLine();
        if (!"ready".equals(answer)) {
            close();
            throw new InputException("--nat failed: " + answer + ". It needs nftables (Debian: apt install nftables).");
        }
    }

    @Override
    public void close() throws IOException {
        keeper.getOutputStream().close();
        keeper.onExit().join();
    }
}
