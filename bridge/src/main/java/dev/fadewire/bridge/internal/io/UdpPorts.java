package dev.fadewire.bridge.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Looks up bound UDP ports in this namespace, since an unconnected socket is not told that nobody received its
 * datagram.
 */
public final class UdpPorts {
    private UdpPorts() {}

    /** Whether no socket is bound to the port. Returns false if the system cannot tell. */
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
