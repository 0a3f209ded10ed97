package dev.fadewire.bridge.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import dev.fadewire.nativestubs.internal.PipeWatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A named pipe. It waits for a reader, and when that one leaves, for the next, who gets a fresh header. */
final class PipeDestination implements Destination {
    private static final int FILE_TYPE = 0xf000;
    private static final int NAMED_PIPE = 0x1000;

    private final Path pipe;
    private final FileRights rights = FileRights.current();
    private Runnable wake = () -> {};
    private volatile @Nullable FileChannel reader;

    PipeDestination(Path pipe) throws IOException {
        if (!rights.use(pipe, () -> Files.isWritable(pipe))) {
            throw new InputException("cannot write " + pipe + ": permission denied. Choose another pipe.");
        }
        this.pipe = pipe;
    }

    static boolean isNamedPipe(String name) throws IOException {
        return !OutputFile.isDescriptor(name)
                && Path.of(name).getFileSystem().supportedFileAttributeViews().contains("unix")
                && ((int) Files.getAttribute(Path.of(name), "unix:mode") & FILE_TYPE) == NAMED_PIPE;
    }

    @Override
    public void start(Runnable wakeThread) {
        wake = wakeThread;
    }

    @Override
    public void write(ByteBuffer blocks) throws IOException {
        boolean isNew = !hasReader();
        FileChannel channel = isNew ? awaitReader() : requireNonNull(reader);
        try {
            if (isNew) {
                Destination.writeAll(channel, Destination.header());
            }
            Destination.writeAll(channel, blocks);
        } catch (IOException readerLeft) {
            hangUp(channel);
        }
    }

    @Override
    public boolean hasReader() {
        FileChannel current = reader;
        return current != null && current.isOpen();
    }

    @Override
    public void close() throws IOException {
        FileChannel current = reader;
        if (current != null) {
            current.close();
        }
    }

    private FileChannel awaitReader() throws IOException {
        FileChannel channel = rights.use(pipe, () -> FileChannel.open(pipe, StandardOpenOption.WRITE));
        reader = channel;
        PipeWatch.onReaderGone(pipe, () -> hangUp(channel));
        return channel;
    }

    /** Closes our end of the pipe. If it stayed open, the next reader would start in the middle of the stream. */
    private void hangUp(FileChannel channel) {
        try {
            channel.close();
        } catch (IOException e) {
            // It is closed all the same.
        }
        wake.run();
    }
}
