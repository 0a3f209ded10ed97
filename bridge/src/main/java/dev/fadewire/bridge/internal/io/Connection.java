package dev.fadewire.bridge.internal.io;

import static java.util.Objects.requireNonNull;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A connection that carries length-prefixed messages. Both directions are handled in batches, without allocating for
 * each message. Use it on the loop only.
 *
 * <pre>
 * | length (4, big-endian, of what follows) | message ...
 * </pre>
 */
public abstract class Connection extends ByteToMessageDecoder {
    /** QEMU's own limit, 68 KiB, is below this. */
    public static final int LONGEST_MESSAGE = 1 << 17;

    /** How often {@link #onTick} is called. */
    public static final long TICK_MILLIS = 500;

    private static final int STALLED_TICKS = 4;

    private final Loop loop;
    private final ByteBuffer batch = ByteBuffer.allocate(2 * LONGEST_MESSAGE);
    private @Nullable Channel channel;
    private int messageStart;
    private boolean hasEnded;
    private boolean hasWarnedOfBacklog;
    private int silentTicks;

    protected Connection(Loop loop) {
        this.loop = loop;
    }

    protected void onOpen() {}

    /** Takes the buffer's remaining bytes, which it must not keep. An exception ends the connection. */
    protected abstract void onMessage(ByteBuffer bytes) throws FormatException;

    /** Called when no more messages are waiting for now. */
    protected abstract void onBatchEnd();

    /**
     * Called once if the peer disconnects or violates the protocol. The phrase completes a sentence that starts with
     * the peer's name.
     */
    protected abstract void onFault(String phrase);

    /** Called when the peer stops for two seconds in the middle of a message, or does not read. */
    protected abstract void onStall(String phrase);

    protected void onTick(long silentMillis) {}

    /** Begins a message in the batch that {@link #flush} sends. Write it into the buffer, and then call {@link #queue}. */
    protected final ByteBuffer compose() {
        if (batch.remaining() < Integer.BYTES + LONGEST_MESSAGE) {
            flush();
        }
        messageStart = batch.position();
        return batch.putInt(0);
    }

    /** Ends the message with the payload's remaining bytes. */
    protected final void queue(ByteBuffer payload) {
        Bytes.put(batch, payload);
        batch.putInt(messageStart, batch.position() - messageStart - Integer.BYTES);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a failure comes to exceptionCaught
    public final void flush() {
        if (batch.position() > 0 && !hasEnded && channel != null) {
            ByteBuf bytes = channel().alloc().directBuffer(batch.position()).writeBytes(batch.flip());
            channel().writeAndFlush(bytes, channel().voidPromise());
        }
        batch.clear();
    }

    /** Whether the connection is open and its send buffer has room. */
    public final boolean hasRoom() {
        return !hasEnded && channel != null && channel.isWritable();
    }

    /** Like {@link #hasRoom}, for a frame that is otherwise dropped. The first drop is reported to {@link #onStall}. */
    protected final boolean hasRoomForFrame() {
        boolean hasRoom = hasRoom();
        if (!hasRoom && !hasWarnedOfBacklog) {
            hasWarnedOfBacklog = true;
            onStall("does not read its frames, so they count as undeliverable");
        }
        return hasRoom;
    }

    /** Sends what is queued and takes no more. The socket stays open a moment, so that the peer can still read it. */
    @SuppressWarnings("FutureReturnValueIgnored") // nothing depends on how it ends
    protected final void end() {
        flush();
        if (!hasEnded && channel != null) {
            hasEnded = true;
            channel()
                    .writeAndFlush(Unpooled.EMPTY_BUFFER)
                    .addListener(sent -> ((DuplexChannel) channel()).shutdownOutput());
            loop.executor().schedule(() -> channel().close(), 1, TimeUnit.SECONDS);
        }
    }

    protected final void fail(String phrase) {
        if (!hasEnded) {
            onFault(phrase);
            end();
        }
    }

    /** Where the peer is, for messages. */
    protected final String peerAddress() {
        return channel().remoteAddress() instanceof InetSocketAddress inet ? Addresses.format(inet) : "a Unix socket";
    }

    @Override
    public final void channelActive(ChannelHandlerContext context) {
        channel = context.channel();
        Future<?> ticks = loop.executor()
                .scheduleWithFixedDelay(() -> loop.guard(this::tick), TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        context.channel().closeFuture().addListener(closed -> ticks.cancel(false));
        onOpen();
    }

    @Override
    protected final void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        silentTicks = 0;
        ByteBuffer bytes = in.nioBuffer();
        int at = 0;
        try {
            for (int end = bytes.limit(); !hasEnded && end - at >= Integer.BYTES; ) {
                int length = checkLength(bytes.limit(end).getInt(at));
                if (end - at - Integer.BYTES < length) {
                    break;
                }
                at += Integer.BYTES + length;
                onMessage(bytes.limit(at).position(at - length));
            }
        } catch (FormatException e) {
            fail(String.valueOf(e.getMessage()));
        }
        in.skipBytes(hasEnded ? in.readableBytes() : at);
    }

    @Override
    protected final void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        fail(in.isReadable() ? "closed the connection in the middle of a message" : "closed the connection");
    }

    @Override
    public final void channelReadComplete(ChannelHandlerContext context) throws Exception {
        super.channelReadComplete(context);
        onBatchEnd();
    }

    @Override
    public final void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            // Deferred, because Netty reports a failed write from inside the call that was sending.
            loop.executor().execute(() -> loop.guard(() -> fail("broke the connection: " + Failures.reason(cause))));
        } else {
            loop.outcome().completeExceptionally(cause instanceof DecoderException ? cause.getCause() : cause);
        }
    }

    private void tick() {
        if (!hasEnded) {
            if (++silentTicks == STALLED_TICKS && actualReadableBytes() > 0) {
                onStall("has stalled in the middle of a message");
            }
            onTick(silentTicks * TICK_MILLIS);
        }
    }

    private Channel channel() {
        return requireNonNull(channel);
    }

    private static int checkLength(int length) throws FormatException {
        if (length < 0 || length > LONGEST_MESSAGE) {
            throw new FormatException(
                    "announced a message of " + Integer.toUnsignedString(length) + " bytes, but the limit is "
                            + LONGEST_MESSAGE + "; each must start with its length in 4 big-endian bytes");
        }
        return length;
    }
}
