package dev.fadewire.bridge.internal.device;

import dev.fadewire.nativestubs.internal.NetworkNamespace;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the network namespaces that can be opened by a path: those of {@code ip netns}, and those of running processes.
 */
final class NamespaceFiles implements Closeable {
    private static final String OWN = "/proc/self/ns/net";

    private final Map<Long, String> paths = new HashMap<>();
    private final List<NetworkNamespace> opened = new ArrayList<>();

    List<NetworkNamespace> all() {
        if (opened.isEmpty()) {
            Stream.of(
                            Stream.of(OWN),
                            list(NetworkNamespace.FOLDER, ".*"),
                            list("/proc", "\\d+").map(process -> process + "/ns/net"))
                    .flatMap(paths -> paths)
                    .forEach(this::open);
        }
        return opened;
    }

    /** Returns the path of a namespace, or an empty string if it is this process's own or has no path. */
    String pathOf(long identity) {
        all();
        return paths.getOrDefault(identity, "").replace(OWN, "");
    }

    @Override
    public void close() {
        opened.forEach(NetworkNamespace::close);
    }

    private void open(String path) {
        try {
            long identity = (long) Files.getAttribute(Path.of(path), "unix:ino");
            if (!paths.containsKey(identity)) {
                opened.add(NetworkNamespace.open(path));
                paths.put(identity, path);
            }
        } catch (IOException goneOrForbidden) {
            // A namespace that has vanished or is not accessible is skipped.
        }
    }

    private static Stream<String> list(String folder, String namePattern) {
        String[] names = new File(folder).list();
        return Stream.of(names == null ? new String[0] : names)
                .filter(name -> name.matches(namePattern))
                .map(name -> folder + "/" + name);
    }
}
