package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** The files {@code NAME.dist} in tc's own folder: those that iproute2 ships, and those that users make with its maketable. */
final class NetemTables {
    /** The table value that stands for one standard deviation. */
    private static final double SCALE = 8192;

    private NetemTables() {}

    static Optional<Path> find(String name) {
        Stream<String> usual = Stream.of("lib", "lib64", "lib/x86_64-linux-gnu", "lib/aarch64-linux-gnu", "share")
                .map(folder -> "/usr/" + folder + "/tc");
        return Stream.concat(Stream.ofNullable(System.getenv("TC_LIB_DIR")), usual)
                .filter(folder -> name.matches("[\\w.-]+"))
                .map(folder -> Path.of(folder, name + ".dist"))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    /** Its values in deviations, in rising order. */
    static double[] read(Path file) {
        double[] values = TextFile.lines(file, 1 << 20).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .flatMap(line -> Stream.of(line.strip().split("\\s+", -1)))
                .mapToDouble(word -> word.matches("-?\\d{1,5}") ? Integer.parseInt(word) : Double.NaN)
                .sorted()
                .toArray();
        if (values.length == 0
                || !Arrays.stream(values).allMatch(value -> value >= Short.MIN_VALUE && value <= Short.MAX_VALUE)) {
            throw new InputException(
                    file
                            + " is not a netem distribution table. It must list whole numbers of 16 bits, as maketable writes them.");
        }
        return Arrays.stream(values).map(value -> value / SCALE).toArray();
    }
}
