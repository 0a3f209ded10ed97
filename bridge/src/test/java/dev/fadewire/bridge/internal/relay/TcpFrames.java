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
        ByteBuffer frame = frame(0, 0, payload.length, ACK | CWR | PSH);
        ByteBuffer device = ByteBuffer.allocate(10 + frame.limit()).order(ByteOrder.nativeOrder());
        device.put((byte) 1).put((byte) (ipv6 ? 0x84 : 0x81)).putShort((short) (tcp() + TCP_BYTES));
        device.putShort((short) segmentPayload)
                .putShort((short) tcp())
                .putShort((short) 16)
                .put(frame);
        Packet packet = pool.take(PacketPool.LONGEST_LIVE_FRAME);
        new Pointer(packet.deviceAddress()).write(0, device.array(), 0, device.capacity());
        packet.fillFromDevice(LinkType.ETHERNET, device.capacity());
        return packet;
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
            frame.putShort((short) 0x0800).putInt(0x4500_0000 | 20 + tcpLength).putInt((0xfffe + index) << 16 | 0x4000);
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
