package dev.fadewire.bridge.internal.relay;

import com.sun.jna.Pointer;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.frame.PacketPool;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/** TCP frames built from scratch, as a sender without offload would send them, or as one super-frame. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record TcpFrames(boolean ipv6, boolean tagged, int segmentPayload, byte[] payload) {
    private static final int TCP_BYTES = 20;
    private static final int ACK = 0x10;
    private static final int PSH = 0x08;
    private static final int CWR = 0x80;

    int count() {
        return (payload.length + segmentPayload - 1) / segmentPayload;
    }

    ByteBuffer segment(int index) {
        int from = index * segmentPayload;
        int flags = ACK | (index == 0 ? CWR : 0) | (index == count() - 1 ? PSH : 0);
        ByteBuffer frame = frame(index, from, Math.min(payload.length, from + segmentPayload), flags);
        return frame.putShort(tcp() + 16, (short) ~sum(frame, tcp(), frame.limit(), 0));
    }

    /** Writes the super-frame as the kernel does, with its virtio-net header. */
    Packet superFrame(PacketPool pool) throws FormatException {
        Packet packet = pool.take(PacketPool.LONGEST_LIVE_FRAME);
        packet.fillFromDevice(LinkType.ETHERNET, writeTo(packet, false));
        return packet;
    }

    /** Returns its length with that header. A card that has joined the segments (LRO) leaves no checksum to be done. */
    int writeTo(Packet buffer, boolean isJoinedByCard) {
        ByteBuffer frame = frame(0, 0, payload.length, ACK | CWR | PSH);
        boolean isBig = frame.limit() - tcp() + (ipv6 ? 0 : 20) > 0xffff;
        int jumbo = isBig && ipv6 ? 8 : 0;
        if (isBig) {
            frame.putShort(tcp() - (ipv6 ? 36 : 18), (short) 0);
        }
        ByteBuffer device = ByteBuffer.allocate(10 + jumbo + frame.limit()).order(ByteOrder.nativeOrder());
        device.put((byte) (isJoinedByCard ? 2 : 1))
                .put((byte) (ipv6 ? 0x84 : 0x81))
                .putShort((short) (tcp() + TCP_BYTES));
        device.putShort((short) segmentPayload)
                .putShort((short) (isJoinedByCard ? 0 : tcp() + jumbo))
                .putShort((short) (isJoinedByCard ? 0 : 16));
        device.put(frame.slice(0, tcp())).order(ByteOrder.BIG_ENDIAN);
        if (jumbo > 0) {
            device.put(10 + tcp() - 34, (byte) 0).putInt(0x0600_c204).putInt(frame.limit() - tcp() + jumbo);
        }
        device.put(frame.putShort(tcp() + 16, isJoinedByCard ? 0x1234 : frame.getShort(tcp() + 16))
                .position(tcp()));
        new Pointer(buffer.deviceAddress()).write(0, device.array(), 0, device.capacity());
        return device.capacity();
    }

    /** With the sum of the pseudo-header in the checksum field. */
    private ByteBuffer frame(int index, int from, int to, int flags) {
        int tcpLength = TCP_BYTES + to - from;
        ByteBuffer frame =
                ByteBuffer.allocate(tcp() + tcpLength).put(HexFormat.of().parseHex("020000000002020000000001"));
        if (tagged) {
            frame.putInt(0x8100_0005);
        }
        if (ipv6) {
            frame.putShort((short) 0x86dd).putInt(0x6000_0000).putInt(tcpLength << 16 | 0x0640);
            frame.putLong(0xfd00L << 48).putLong(1).putLong(0xfd00L << 48).putLong(2);
        } else {
            frame.putShort((short) 0x0800)
                    .putInt(0x4500_0000 | ((20 + tcpLength) & 0xffff))
                    .putInt((0xfffe + index) << 16 | 0x4000);
            frame.putInt(0x4006_0000).putInt(0xc000_0201).putInt(0xc000_0202);
            frame.putShort(tcp() - 10, (short) ~sum(frame, tcp() - 20, tcp(), 0));
        }
        int pseudo = sum(frame, tcp() - (ipv6 ? 32 : 8), tcp(), 6 + tcpLength);
        frame.putInt(0x1389_138a)
                .putInt(0xffff_f000 + from)
                .putInt(1)
                .putInt(0x5000_ffff | flags << 16)
                .putInt(pseudo << 16);
        return frame.put(payload, from, to - from).flip();
    }

    private int tcp() {
        return 14 + (tagged ? 4 : 0) + (ipv6 ? 40 : 20);
    }

    private static int sum(ByteBuffer bytes, int from, int to, long start) {
        long sum = start;
        for (int at = from; at < to; at++) {
            sum += (long) (bytes.get(at) & 0xff) << ((at - from) % 2 == 0 ? 8 : 0);
        }
        return (int) ((sum - 1) % 0xffff + 1);
    }
}
