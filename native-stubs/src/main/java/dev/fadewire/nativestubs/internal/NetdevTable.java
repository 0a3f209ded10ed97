package dev.fadewire.nativestubs.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The nftables table of a {@link Diversion} on a kernel without tcx. It belongs to its netlink socket, so the kernel removes it
 * when that is closed, and {@code nft flush ruleset} leaves it alone. It needs Linux 5.16.
 */
final class NetdevTable implements Closeable {
    /**
     * An incoming frame that is back from the link has the group bit set in its source address, which no real frame has. A mark would
     * not do, since the host's tc filters run before this table and may overwrite it. Only frames without addresses use the mark.
     */
    static final int SOURCE_ADDRESS = 6;

    static final int GROUP_BIT = 1;
    static final int RETURNING_MARK = 0x66616465;

    private static final int BATCH_BEGIN = 16;
    private static final int BATCH_END = 17;
    private static final int NFTABLES = 10;
    private static final int NEW_TABLE = NFTABLES << 8;
    private static final int NEW_CHAIN = NFTABLES << 8 | 3;
    private static final int NEW_RULE = NFTABLES << 8 | 6;
    private static final byte NETDEV = 5;
    private static final int OWNER = 2;
    private static final int INGRESS = 0;
    private static final int EGRESS = 1;
    private static final int META_MARK = 3;
    private static final int ACCEPT = 1;
    private static final int VERDICT_REGISTER = 0;
    private static final int REGISTER = 1;
    private static final int NESTED = 0x8000;

    private final NetlinkSocket socket;
    private final String name;

    private NetdevTable(NetlinkSocket socket, String name) {
        this.socket = socket;
        this.name = name;
    }

    /** Its chains are the first to see incoming frames and the last to see outgoing ones, so the host's own see each frame once. */
    static NetdevTable install(NetworkNamespace namespace, NetDevice device, int hostTap, int wireTap)
            throws IOException {
        NetdevTable table =
                new NetdevTable(NetlinkSocket.open(namespace, NetlinkSocket.NETFILTER), "fadewire" + device.index());
        try {
            table.write(device, hostTap, wireTap);
            return table;
        } catch (OsException e) {
            table.close();
            throw e;
        }
    }

    @Override
    public void close() {
        socket.close();
    }

    private void write(NetDevice device, int hostTap, int wireTap) throws OsException {
        byte[] batch = {0, 0, 0, NFTABLES};
        socket.begin(BATCH_BEGIN, 0).put(batch);
        message(NEW_TABLE, NetlinkSocket.CREATE_EXCLUSIVE);
        number(2, OWNER);
        if (!device.isLoopback()) {
            chain("in", INGRESS, Integer.MIN_VALUE, device);
            rule("in", 0, () -> acceptReturning(device));
            rule("in", 0, () -> forwardTo(wireTap));
        }
        chain("out", EGRESS, Integer.MAX_VALUE, device);
        rule("out", NetlinkSocket.ACK, () -> forwardTo(hostTap));
        socket.append(BATCH_END, 0).put(batch);
        socket.ask("add an nftables table");
    }

    private void acceptReturning(NetDevice device) {
        if (device.hasEthernetHeader()) {
            sourceAddress(1);
            keepBits(GROUP_BIT);
            requireEqual(new byte[] {GROUP_BIT});
            sourceAddress(1);
            keepBits(~GROUP_BIT);
            sourceAddress(5);
        } else {
            mark(1);
            requireEqual(nativeBytes(RETURNING_MARK));
            immediate(REGISTER, () -> socket.attribute(1, nativeBytes(0)));
            mark(3);
        }
        immediate(VERDICT_REGISTER, () -> nest(2, () -> number(1, ACCEPT)));
    }

    private void forwardTo(int interfaceIndex) {
        immediate(REGISTER, () -> socket.attribute(1, nativeBytes(interfaceIndex)));
        expression("fwd", () -> number(1, REGISTER));
    }

    /** Reads the first byte of the source address if the attribute is NFTA_PAYLOAD_DREG (1), and writes it if it is SREG (5). */
    private void sourceAddress(int registerAttribute) {
        expression("payload", () -> {
            number(registerAttribute, REGISTER);
            number(2, 0);
            number(3, SOURCE_ADDRESS);
            number(4, 1);
        });
    }

    /** Reads the mark if the attribute is NFTA_META_DREG (1), and writes it if it is SREG (3). */
    private void mark(int registerAttribute) {
        expression("meta", () -> {
            number(registerAttribute, REGISTER);
            number(2, META_MARK);
        });
    }

    private void keepBits(int mask) {
        expression("bitwise", () -> {
            number(1, REGISTER);
            number(2, REGISTER);
            number(3, 1);
            nest(4, () -> socket.attribute(1, new byte[] {(byte) mask}));
            nest(5, () -> socket.attribute(1, new byte[1]));
        });
    }

    private void requireEqual(byte[] value) {
        expression("cmp", () -> {
            number(1, REGISTER);
            number(2, 0);
            nest(3, () -> socket.attribute(1, value));
        });
    }

    private void immediate(int register, Runnable data) {
        expression("immediate", () -> {
            number(1, register);
            nest(2, data);
        });
    }

    private void chain(String chain, int hook, int priority, NetDevice device) {
        message(NEW_CHAIN, NetlinkSocket.CREATE_EXCLUSIVE);
        socket.attribute(3, chain);
        nest(4, () -> {
            number(1, hook);
            number(2, priority);
            socket.attribute(3, device.name());
        });
        socket.attribute(7, "filter");
    }

    private void rule(String chain, int flags, Runnable expressions) {
        message(NEW_RULE, NetlinkSocket.CREATE_AND_APPEND | flags);
        socket.attribute(2, chain);
        nest(4, expressions);
    }

    /** Each message starts with the table's name. The numbers of the attributes are those of linux/netfilter/nf_tables.h. */
    private void message(int type, int flags) {
        socket.append(type, flags).put(new byte[] {NETDEV, 0, 0, 0});
        socket.attribute(1, name);
    }

    private void expression(String kind, Runnable attributes) {
        nest(1, () -> {
            socket.attribute(1, kind);
            nest(2, attributes);
        });
    }

    private void nest(int type, Runnable content) {
        socket.nest(type | NESTED, content);
    }

    /** Unlike the rest of netlink, nftables takes numbers in network byte order. */
    private void number(int type, int value) {
        socket.attribute(type, Integer.reverseBytes(value));
    }

    private static byte[] nativeBytes(int value) {
        return ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.nativeOrder())
                .putInt(value)
                .array();
    }
}
