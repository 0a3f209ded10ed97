package dev.fadewire.bridge.internal.io;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file that is replaced atomically. It is written under a temporary name in the same directory, and renamed by
 * {@link #commit}. Standard output, pipes and devices are written directly.
 */
public final class OutputFile implements Closeable {
    public static final String STANDARD_OUTPUT = "-";

    private static final Pattern DESCRIPTOR_PATH = Pattern.compile("/dev/(stdout|stderr|fd/.*)|/proc/.*");
    private static final int MOST_LINKS = 40;

    private final Path target;
    private final FileChannel channel;
    private final FileRights rights;
    private @Nullable Path temporary;

    private OutputFile(Path target, @Nullable Path temporary, FileChannel channel, FileRights rights) {
        this.rights = rights;
        this.target = target;
        this.temporary = temporary;
        this.channel = channel;
    }

    /** Opens it with the current {@link FileRights}. For a named pipe, this waits for a reader. */
    public static OutputFile open(String name) {
        Path path = Path.of(name);
        FileRights rights = FileRights.current();
        try {
            if (name.equals(STANDARD_OUTPUT)) {
                return new OutputFile(path, null, new FileOutputStream(FileDescriptor.out).getChannel(), rights);
            }
            if (Files.isDirectory(path)) {
                throw new InputException("cannot write " + name + ": it is a directory. Name a file in it.");
            }
            return rights.use(
                    path,
                    () -> isStream(name)
                            ? new OutputFile(
                                    path,
                                    null,
                                    FileChannel.open(path, StandardOpenOption.WRITE, StandardOpenOption.APPEND),
                                    rights)
                            : temporaryFor(resolveLinks(path), rights));
        } catch (IOException e) {
            throw new InputException("cannot write " + name + ": " + Failures.reason(e) + ". Choose another place.");
        }
    }

    /** Refuses a file that could not be written later, and changes nothing. */
    public static void check(String name) throws IOException {
        if (!isStream(name)) {
            open(name).close();
        }
    }

    /** Whether this is standard output, a pipe or a device. */
    public static boolean isStream(String name) {
        Path path = Path.of(name);
        return isDescriptor(name) || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    /** Whether the name refers to an inherited descriptor, such as {@code -} or {@code /dev/stdout}. */
    public static boolean isDescriptor(String name) {
        return name.equals(STANDARD_OUTPUT) || DESCRIPTOR_PATH.matcher(name).matches();
    }

    /** Whether two names lead to one file, be it there yet or not. */
    public static boolean isSame(String first, String second) {
        try {
            Path a = resolveLinks(Path.of(first));
            Path b = resolveLinks(Path.of(second));
            return (Files.exists(a) && Files.exists(b)) ? Files.isSameFile(a, b) : a.equals(b);
        } catch (IOException e) {
            return false; // opening it will say what is wrong
        }
    }

    public FileChannel channel() {
        return channel;
    }

    /** Puts the file in its place. It may still be written after that. */
    public void commit() throws IOException {
        Path written = temporary;
        if (written != null) {
            rights.use(target, () -> Files.move(written, target, StandardCopyOption.ATOMIC_MOVE));
            temporary = null;
        }
    }

    /** Throws the file away, unless it was committed. */
    @Override
    public void close() throws IOException {
        Path written = temporary;
        if (written != null) {
            rights.use(written, () -> Files.deleteIfExists(written));
        }
        channel.close();
    }

    private static OutputFile temporaryFor(Path target, FileRights rights) throws IOException {
        if (Files.exists(target) && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        Path temporary =
                target.resolveSibling(".fadewire-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
        FileChannel channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        temporary.toFile().deleteOnExit();
        PosixFileAttributeView former = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (former != null && Files.exists(target)) {
            Files.setPosixFilePermissions(temporary, former.readAttributes().permissions());
            Sudo.tryToGive(temporary, former.getOwner());
        } else {
            Sudo.handOver(temporary);
        }
        return new OutputFile(target, temporary, channel, rights);
    }

    /** Follows links also to a file that is not there yet. */
    private static Path resolveLinks(Path path) throws IOException {
        Path resolved = path.toAbsolutePath();
        for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(resolved); links++) {
            resolved = resolved.resolveSibling(Files.readSymbolicLink(resolved));
        }
        Path parent = resolved.getParent();
        return parent == null ? resolved : parent.toRealPath().resolve(resolved.getFileName());
    }
}
