package dev.fadewire.bridge.internal.capture;

import dev.fadewire.bridge.internal.io.OutputFile;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.FileRights;
import dev.fadewire.serializers.internal.PcapngBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a capture to a file, or to rotating files. Each stays a valid pcapng file, even if the disk fills up. */
final class FileDestination implements Destination {
    private final Rotation rotation;
    private final boolean isLive;
    private final FileRights rights = FileRights.current();
    private final int headerBytes = Destination.header().limit();
    private volatile OutputFile file;
    private long number;
    private long size;

    FileDestination(Rotation rotation, boolean isLive) {

        this.rotation = rotation;
        this.isLive = isLive;
        file = OutputFile.open(rotation.first().toString());
    }

    @Override
    public void start(Runnable wake) throws IOException {
        if (isLive) {
            file.commit();
        }
    }

    @Override
    public void write(ByteBuffer blocks) throws IOException {
        do {
            if (size == 0) {
                append(Destination.header());
            }
            int from = blocks.position();
            int end = Destination.endOfWholeBlocks(blocks, from, from + rotation.bytes() - size);
            if (end == from && blocks.hasRemaining() && size > headerBytes) {
                rotate();
            } else if (blocks.hasRemaining()) {
                ByteBuffer part = blocks.slice(from, Math.max(end - from, PcapngBlocks.blockLength(blocks, from)));
                try {
                    append(part);
                } finally {
                    blocks.position(from + part.position());
                }
            }
        } while (blocks.hasRemaining());
    }

    @Override
    public void finish() throws IOException {
        file.commit();
    }

    @Override
    public boolean mayStall() {
        return false;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void append(ByteBuffer blocks) throws IOException {
        try {
            Destination.writeAll(file.channel(), blocks);
            size += blocks.limit();
        } catch (IOException e) {
            file.channel().truncate(size + Destination.endOfWholeBlocks(blocks, 0, blocks.position()));
            throw e;
        }
    }

    private void rotate() throws IOException {
        file.commit();
        file.close();
        number++;
        size = 0;
        if (number >= rotation.keep()) {
            Path oldest = rotation.part(number - rotation.keep());
            rights.use(oldest, () -> Files.deleteIfExists(oldest));
        }
        try {
            file = rights.during(() -> OutputFile.open(rotation.part(number).toString()));
        } catch (InputException e) {
            throw new IOException("cannot make " + rotation.part(number), e);
        }
        start(() -> {});
    }
}
