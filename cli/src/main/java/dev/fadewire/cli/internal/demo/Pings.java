package dev.fadewire.cli.internal.demo;

import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.InternetChecksum;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** Sends a row of ICMP echo requests, and draws which were answered. */
final class Pings {
    static final int ECHO_REPLY = 0;
    private static final int ECHO_REQUEST = 8;

    private static final int COUNT = 200;
    private static final int IN_A_ROW = 50;
    private static final int PAYLOAD_BYTES = 1400;
    private static final int HEADER_BYTES = 8;
    private static final int IDENTIFIER = 0xfade;
    private static final long INTERVAL_NANOS = 20_000_000;
    private static final long LAST_WAIT_NANOS = 500_000_000;

    /** The way to the other host. */
    interface Route {
        void send(byte[] icmp) throws IOException;

        /** The next IPv4 packet, or nothing if none came in time. */
        Optional<ByteBuffer> receive(int timeoutMillis) throws IOException;
    }

    private final Route route;
    private final long[] sentNanos = new long[COUNT];
    private final long[] roundTripNanos = new long[COUNT];
    private int sent;

    private Pings(Route route) {
        this.route = route;
    }

    static void run(Route route, PrintStream out, BooleanSupplier shouldStop) throws IOException {
        out.println(
                "\nPing: " + COUNT + " requests of " + PAYLOAD_BYTES + " bytes. A dot is an answer, and an X is none.");
        Pings pings = new Pings(route);
        long start = System.nanoTime();
        while (pings.sent < COUNT && !shouldStop.getAsBoolean()) {
            pings.sendNext();
            pings.collectUntil(start + pings.sent * INTERVAL_NANOS);
        }
        pings.collectUntil(System.nanoTime() + LAST_WAIT_NANOS);
        pings.print(out);
    }

    /** Sets the type of an ICMP message, and its checksum. */
    static byte[] seal(ByteBuffer icmp, int type) {
        icmp.putInt(0, type << 24).putShort(2, (short) InternetChecksum.of(icmp, 0, icmp.limit()));
        return Bytes.toArray(icmp);
    }

    static ByteBuffer payloadOf(ByteBuffer ipv4) {
        return Bytes.from(ipv4, 4 * (ipv4.get(0) & 0x0f));
    }

    private void sendNext() throws IOException {
        byte[] request = seal(
                ByteBuffer.allocate(HEADER_BYTES + PAYLOAD_BYTES).putInt(4, IDENTIFIER << 16 | sent), ECHO_REQUEST);
        sentNanos[sent++] = System.nanoTime();
        route.send(request);
    }

    private void collectUntil(long deadline) throws IOException {
        for (long left = deadline - System.nanoTime(); left > 0; left = deadline - System.nanoTime()) {
            route.receive((int) (left / 1_000_000) + 1).map(Pings::payloadOf).ifPresent(this::note);
        }
    }

    /** Records an echo reply. It verifies the checksum, which the kernel does not do for a raw socket. */
    private void note(ByteBuffer icmp) {
        if (icmp.limit() >= HEADER_BYTES
                && icmp.get(0) == ECHO_REPLY
                && InternetChecksum.of(icmp, 0, icmp.limit()) == 0) {
            int number = Bytes.u16(icmp, 6);
            if (number < sent) {
                roundTripNanos[number] = System.nanoTime() - sentNanos[number];
            }
        }
    }

    private void print(PrintStream out) {
        for (int from = 0; from < sent; from += IN_A_ROW) {
            out.println(Arrays.stream(roundTripNanos, from, Math.min(sent, from + IN_A_ROW))
                    .mapToObj(nanos -> nanos == 0 ? "X" : ".")
                    .collect(Collectors.joining("", "  ", "")));
        }
        long[] answered = Arrays.stream(roundTripNanos)
                .filter(nanos -> nanos != 0)
                .sorted()
                .toArray();
        out.printf(Locale.ROOT, "  %d of %d answered", answered.length, sent);
        if (answered.length > 0) {
            out.printf(Locale.ROOT, ", median round trip %.2f ms", answered[answered.length / 2] / 1e6);
        }
        out.println();
    }
}
