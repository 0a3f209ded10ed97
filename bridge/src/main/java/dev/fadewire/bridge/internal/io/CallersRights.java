package dev.fadewire.bridge.internal.io;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.UserCredentials;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Accesses files with the permissions of the user who ran sudo. Root is needed only for the network, and a scenario or
 * request that somebody else wrote must not use it to reach files.
 */
public final class CallersRights extends FileRights {
    /** These descriptors were inherited already open, so their owner does not matter. */
    private static final Set<String> GIVEN = Set.of("/dev/stdin", "/dev/stdout", "/dev/stderr");

    private final String name;

    private CallersRights(String name) {
        this.name = name;
    }

    /** Returns the rights of the user who ran sudo, or this process's own without sudo. */
    public static FileRights get() {
        return Sudo.callersName().<FileRights>map(CallersRights::new).orElse(OWN);
    }

    /**
     * Runs a parser of command-line options, which may read files as root. If it fails after reading a file that the
     * caller could not, the error is replaced, since it might quote that file.
     */
    public static <T> T withoutLeaking(Supplier<T> reading) {
        List<Path> closed = new ArrayList<>();
        FileRights asRoot = new FileRights() {
            @Override
            public <R> R use(Path file, Access<R> access) throws IOException {
                try {
                    return get().use(file, access);
                } catch (AccessDeniedException e) {
                    R opened = access.run();
                    closed.add(file);
                    return opened;
                }
            }
        };
        try {
            return asRoot.during(reading::get);
        } catch (InputException e) {
            throw closed.isEmpty()
                    ? e
                    : new InputException("the options are refused, but the reason is hidden because it may quote "
                            + closed.get(0) + ", which only root may read. Make it readable without sudo to see why.");
        }
    }

    @Override
    public <T> T use(Path file, Access<T> access) throws IOException {
        if (GIVEN.contains(file.toString())) {
            return access.run();
        }
        try {
            return identity()
                    .orElseThrow(() -> new AccessDeniedException(file.toString()))
                    .call(access::run);
        } catch (AccessDeniedException e) {
            throw new AccessDeniedException(null, null, "permission denied to " + name + ", who ran sudo");
        }
    }

    private Optional<UserCredentials> identity() {
        return Os.isSupportedLinux() ? UserCredentials.of(name) : Optional.empty();
    }
}
