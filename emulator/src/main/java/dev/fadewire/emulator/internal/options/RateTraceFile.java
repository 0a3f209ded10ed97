package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import dev.fadewire.emulator.internal.queue.RateTrace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a mahimahi trace, which has a time in milliseconds on each line. */
final class RateTraceFile {

    private static final int MOST_BYTES = 64 << 20;

    private static final Pattern MILLIS = Pattern.compile("\\d{1,12}");

    private RateTraceFile() {}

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
