package dev.fadewire.bridge.internal.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/** One reader behind a stream that is open already: standard output, or a socket. */
final class StreamDestination implements Destination {
    private final WritableByteChannel channel;
    private final ByteBuffer header = Destination.header();

    StreamDestination(WritableByteChannel channel) {
        this.channel = channel;
    }

    @Override
    public void write(ByteBuffer blocks) throws IOException {
        Destination.writeAll(channel, header);
        Destination.writeAll(channel, blocks);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
