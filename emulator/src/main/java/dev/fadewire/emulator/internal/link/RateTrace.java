package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.TextFile;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A mahimahi trace: the milliseconds at which 1500 bytes may leave, repeated with the last as the period. Immutable. */
public final class RateTrace {
    /** mahimahi counts the 4 bytes that a TUN device puts before each packet, so a chance holds more of few large ones. */
    static final int CHANCE_BYTES = 1504;

    static final int PACKET_OVERHEAD_BYTES = 4;

    private static final int MOST_BYTES = 64 << 20;
    private static final Pattern MILLIS = Pattern.compile("\\d{1,12}");

    private final long[] nanos;

    private RateTrace(long[] nanos) {
        this.nanos = nanos;
    }

    static Optional<RateTrace> load(String file) {
        if (file.equalsIgnoreCase("none")) {
            return Optional.empty();
        }
        List<String> lines = TextFile.lines(Path.of(file), MOST_BYTES);
        long[] nanos = new long[lines.size()];
        int count = 0;
        for (int i = 0; i < lines.size(); i++) {
            int comment = lines.get(i).indexOf('#');
            String line = (comment < 0 ? lines.get(i) : lines.get(i).substring(0, comment)).strip();
            if (!line.isEmpty()) {
                nanos[count] = read(line, count == 0 ? 0 : nanos[count - 1], file + ":" + (i + 1));
                count++;
            }
        }
        if (count == 0 || nanos[count - 1] == 0) {
            throw new InputException(file + " has no time above 0. List the milliseconds at which a packet may leave.");
        }
        return Optional.of(new RateTrace(Arrays.copyOf(nanos, count)));
    }

    /** What a packet takes on average over the whole trace. */
    public double meanNanosFor(int bytes) {
        return (double) period() * (bytes + PACKET_OVERHEAD_BYTES) / CHANCE_BYTES / nanos.length;
    }

    /** Chances are numbered from 0, on through the repetitions. */
    long timeOf(long chance) {
        return chance / nanos.length * period() + nanos[(int) (chance % nanos.length)];
    }

    long firstChanceFrom(long timeNanos) {
        long round = Math.max(0, timeNanos - 1) / period();
        int low = 0;
        for (int high = nanos.length - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (nanos[middle] < timeNanos - round * period()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return round * nanos.length + low;
    }

    private long period() {
        return nanos[nanos.length - 1];
    }

    private static long read(String line, long beforeNanos, String place) {
        if (!MILLIS.matcher(line).matches()) {
            String shown = line.substring(0, Math.min(40, line.length()));
            throw new InputException(place + ": '" + shown
                    + "' is no whole number of milliseconds. Put one on each line, in digits alone.");
        }
        long timeNanos = Long.parseLong(line) * 1_000_000;
        if (timeNanos < beforeNanos) {
            throw new InputException(place + ": " + line + " is before the time above it. Sort the lines.");
        }
        return timeNanos;
    }
}
