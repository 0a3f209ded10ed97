package dev.fadewire.cli.internal.demo;

import dev.fadewire.bridge.internal.io.Failures;
import java.io.IOException;
import java.io.PrintStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Sends a known stream over TCP for some seconds, and checks every byte that arrives. */
final class Transfer {
    private static final int SECONDS = 5;
    private static final int CONNECT_MILLIS = 4000;
    private static final int POLL_MILLIS = 100;
    private static final int CHUNK_BYTES = 1 << 16;

    /** The stream repeats with a prime period, so that no lost or doubled segment goes unseen. */
    private static final int PERIOD = 65_521;

    private final byte[] pattern = new byte[PERIOD];
    private long received;
    private long wrong;

    private Transfer() {
        new SplittableRandom(1).nextBytes(pattern);
    }

    /** The client is not connected yet. */
    static void run(Socket client, ServerSocket server, PrintStream out, BooleanSupplier shouldStop)
            throws IOException {
        out.println("\nTCP: one connection for " + SECONDS + " seconds.");
        try {
            client.connect(server.getLocalSocketAddress(), CONNECT_MILLIS);
        } catch (IOException e) {
            out.println("  no connection: " + Failures.reason(e));
            return;
        }
        Transfer transfer = new Transfer();
        Thread sender = new Thread(() -> transfer.sendUntilClosed(client), "fadewire-demo-sender");
        sender.setDaemon(true);
        sender.start();
        server.setSoTimeout(CONNECT_MILLIS);
        try (Socket accepted = server.accept()) {
            transfer.receive(accepted, out, shouldStop);
        } catch (SocketTimeoutException e) {
            out.println("  no connection: the handshake's last frames were lost");
        }
    }

    private void sendUntilClosed(Socket client) {
        try {
            while (true) {
                client.getOutputStream().write(pattern);
            }
        } catch (IOException closed) {
            // That is how the transfer ends.
        }
    }

    private void receive(Socket socket, PrintStream out, BooleanSupplier shouldStop) throws IOException {
        socket.setSoTimeout(POLL_MILLIS);
        byte[] chunk = new byte[CHUNK_BYTES];
        long start = System.nanoTime();
        for (int second = 1; second <= SECONDS && !shouldStop.getAsBoolean(); second++) {
            long before = received;
            long from = System.nanoTime();
            while (System.nanoTime() - start < second * 1_000_000_000L && !shouldStop.getAsBoolean()) {
                readSome(socket, chunk);
            }
            double mbit = 8e3 * (double) (received - before) / (double) (System.nanoTime() - from);
            out.printf(
                    Locale.ROOT, "  second %d: %5.1f Mbit/s  %s%n", second, mbit, "#".repeat((int) Math.min(60, mbit)));
        }
        String integrity = wrong == 0 ? "every byte intact" : wrong + " bytes wrong, which TCP's checksum missed";
        out.printf(Locale.ROOT, "  %.1f MB arrived, %s%n", received / 1e6, integrity);
    }

    private void readSome(Socket socket, byte[] chunk) throws IOException {
        try {
            int count = socket.getInputStream().read(chunk);
            for (int i = 0; i < count; i++) {
                wrong += chunk[i] == pattern[(int) (received++ % PERIOD)] ? 0 : 1;
            }
        } catch (SocketTimeoutException stalled) {
            // TCP is waiting to retransmit, and the caller's clock goes on.
        }
    }
}
