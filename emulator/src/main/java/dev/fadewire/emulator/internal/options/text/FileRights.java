package dev.fadewire.emulator.internal.options.text;

import java.io.IOException;
import java.nio.file.Path;

/** The permissions with which files are opened. A thread uses those of this process, except inside {@link #during}. */
public abstract class FileRights {
    public static final FileRights OWN = new FileRights() {
        @Override
        public <T> T use(Path file, Access<T> access) throws IOException {
            return access.run();
        }
    };

    private static final ThreadLocal<FileRights> CURRENT = ThreadLocal.withInitial(() -> OWN);

    /** A few calls to the file system, and nothing else. */
    public interface Access<T> {
        T run() throws IOException;
    }

    /** Anything that may come to open files. */
    public interface Work<T, E extends Exception> {
        T run() throws E;
    }

    public static FileRights current() {
        return CURRENT.get();
    }

    /** Makes the calls to a file with these rights. */
    public abstract <T> T use(Path file, Access<T> access) throws IOException;

    /** Does the work with these as the {@link #current} ones. */
    public final <T, E extends Exception> T during(Work<T, E> work) throws E {
        FileRights former = CURRENT.get();
        CURRENT.set(this);
        try {
            return work.run();
        } finally {
            CURRENT.set(former);
        }
    }
}
