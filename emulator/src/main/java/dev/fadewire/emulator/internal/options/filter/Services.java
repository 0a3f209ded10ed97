package dev.fadewire.emulator.internal.options.filter;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Looks up port names in {@code /etc/services}, as tcpdump does. */
final class Services {
    private static final Path FILE = Path.of("/etc/services");

    /** Names in that file which tcpdump reads as keywords. */
    private static final List<String> KEYWORDS = List.of("link", "ipx", "iso", "isis", "lat", "mpls", "radio", "stp");

    /** A port, and the protocol that it is for; empty for both TCP and UDP. */
    record Service(int port, String protocol) {}

    private Services() {}

    static Service find(String name) {
        List<Service> found = Files.isReadable(FILE) && !KEYWORDS.contains(name)
                ? TextFile.lines(FILE, 16 << 20).stream()
                        .flatMap(line -> read(line, name).stream())
                        .distinct()
                        .toList()
                : List.of();
        if (found.stream().map(Service::port).distinct().count() != 1) {
            throw new InputException("'" + name + "' names no one port in " + FILE + ". Give the port's number.");
        }
        return found.size() == 1 ? found.get(0) : new Service(found.get(0).port(), "");
    }

    /** A line is a name, a port such as {@code 22/tcp}, further names and a comment. */
    private static Optional<Service> read(String line, String name) {
        List<String> words = List.of(line.split("#", 2)[0].strip().split("\\s+", -1));
        if (words.size() < 2 || !words.contains(name) || !words.get(1).matches("\\d{1,5}/(tcp|udp)")) {
            return Optional.empty();
        }
        String[] portAndProtocol = words.get(1).split("/", 2);
        return Optional.of(new Service(Integer.parseInt(portAndProtocol[0]), portAndProtocol[1]));
    }
}
