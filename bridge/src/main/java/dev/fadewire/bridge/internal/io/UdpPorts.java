package dev.fadewire.bridge.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The UDP ports that are in use in this process's namespace. A sender is not told that its datagram found nobody. */
public final class UdpPorts {
    private UdpPorts() {}

    /** False also where the system cannot say. */
    public static boolean isUnused(int port) {
        Pattern bound = Pattern.compile(" *\\d+: \\p{XDigit}+:%04X ".formatted(port));
        try {
            for (Path table : List.of(Path.of("/proc/net/udp"), Path.of("/proc/net/udp6"))) {
                if ((Files.exists(table) || table.endsWith("udp"))
                        && Files.readAllLines(table).stream()
                                .anyMatch(line -> bound.matcher(line).lookingAt())) {
                    return false;
                }
            }
            return true;
        } catch (IOException notLinux) {
            return false;
        }
    }
}
