package dev.fadewire.nativestubs.internal;

import static dev.fadewire.nativestubs.internal.TcProgram.Condition.AT_LEAST;
import static dev.fadewire.nativestubs.internal.TcProgram.Condition.EQUAL;
import static dev.fadewire.nativestubs.internal.TcProgram.Condition.NOT_EQUAL;
import static dev.fadewire.nativestubs.internal.TcProgram.R0;
import static dev.fadewire.nativestubs.internal.TcProgram.R1;
import static dev.fadewire.nativestubs.internal.TcProgram.R7;

/** The BPF programs of a {@link Diversion}. Constants that stand for bytes of a packet are little-endian, as both machines are. */
record DiversionPrograms(NetDevice device, int hostTap, int wireTap) {
    // Fields of struct __sk_buff.
    private static final int MARK = 8;
    private static final int PROTOCOL = 16;
    private static final int VLAN_PRESENT = 20;
    private static final int VLAN_TCI = 24;
    private static final int VLAN_PROTO = 28;
    private static final int PRIORITY = 32;
    private static final int INGRESS_IFINDEX = 36;
    private static final int TC_INDEX = 44;

    // The kernel's helpers.
    private static final int VLAN_PUSH = 18;
    private static final int VLAN_POP = 19;
    private static final int REDIRECT = 23;
    private static final int CHANGE_TYPE = 32;
    private static final int CHANGE_HEAD = 43;
    private static final int REDIRECT_NEIGH = 152;

    // Verdicts.
    private static final int NEXT = -1;
    private static final int OK = 0;
    private static final int DROP = 2;

    private static final int BPF_F_INGRESS = 1;
    private static final int PACKET_HOST = 0;
    private static final int ETHERNET_BYTES = 14;
    private static final int IPV4 = 0x0008;
    private static final int IPV6 = 0xdd86;
    private static final int TAG_TYPE = Character.reverseBytes((char) Diversion.TAG_TYPE);
    private static final int RETURNING_INDEX = 0xfade;

    /** For the interface's tcx egress hook. A frame that is back from the link still has the TAP as its incoming interface. */
    TcProgram divertOutgoing() {
        TcProgram program = new TcProgram().readField(R0, INGRESS_IFINDEX).jumpIf(R0, EQUAL, wireTap, "pass");
        skipUnroutable(program);
        encode(program);
        redirect(program, hostTap, 0);
        return finish(program.label("pass").set(R0, NEXT).exit());
    }

    /** For the interface's tcx ingress hook. */
    TcProgram divertIncoming() {
        TcProgram program = new TcProgram().readField(R0, TC_INDEX).jumpIf(R0, EQUAL, RETURNING_INDEX, "pass");
        encode(program);
        redirect(program, wireTap, 0);
        return finish(program.label("pass")
                .set(R0, 0)
                .writeField(TC_INDEX, R0)
                .set(R0, NEXT)
                .exit());
    }

    /** For the egress of a TAP to which nftables forwards frames, since nftables cannot encode them itself. */
    TcProgram encodeForwarded() {
        TcProgram program = new TcProgram();
        skipUnroutable(program);
        encode(program);
        program.set(R0, OK).exit();
        if (program.awaits("pass")) {
            redirect(program.label("pass"), device.index(), 0);
        }
        return finish(program);
    }

    /**
     * For the ingress of the wire's TAP. What a tc program redirects skips the nftables egress hook, so it needs no flag. Loopback
     * delivers only packets that are for this host and carry their route, so the one is set and the other looked up again.
     */
    TcProgram returnOutgoing() {
        TcProgram program = decode();
        return device.isLoopback()
                ? program.set(2, PACKET_HOST)
                        .callOnPacket(CHANGE_TYPE)
                        .set(R1, device.index())
                        .set(2, 0)
                        .set(3, 0)
                        .set(4, 0)
                        .call(REDIRECT_NEIGH)
                        .exit()
                : redirect(program, device.index(), 0);
    }

    /** For the ingress of the host's TAP. The frame passes the interface's hook again, and so gets a flag that the hook can read. */
    TcProgram returnIncoming(boolean isForTcx) {
        TcProgram program = decode();
        if (isForTcx) {
            program.set(R0, RETURNING_INDEX).writeField(TC_INDEX, R0);
        } else if (device.hasEthernetHeader()) {
            program.loadBytes(R7, NetdevTable.SOURCE_ADDRESS, 1)
                    .or(R7, NetdevTable.GROUP_BIT)
                    .storeBytes(NetdevTable.SOURCE_ADDRESS, 1, R7);
        } else {
            program.set(R0, NetdevTable.RETURNING_MARK).writeField(MARK, R0);
        }
        return redirect(program, device.index(), BPF_F_INGRESS);
    }

    /** On loopback, lets those packets pass for which the kernel would find no route again: broadcast, multicast and link-local. */
    private void skipUnroutable(TcProgram program) {
        if (device.isLoopback()) {
            program.readField(R0, PROTOCOL)
                    .jumpIf(R0, EQUAL, IPV4, "ipv4")
                    .jumpIf(R0, NOT_EQUAL, IPV6, "pass")
                    .loadBytes(R0, ETHERNET_BYTES + 24, 1)
                    .jumpIf(R0, AT_LEAST, 0xfe, "pass")
                    .jumpIf(R0, AT_LEAST, 0, "routable")
                    .label("ipv4")
                    .loadBytes(R0, ETHERNET_BYTES + 16, 1)
                    .jumpIf(R0, AT_LEAST, 224, "pass")
                    .loadBytes(R0, ETHERNET_BYTES + 16, 4)
                    .jumpIf(R0, EQUAL, 0xffffff7f, "pass")
                    .label("routable");
        }
    }

    /** Gives a frame an Ethernet header if it has none, and the tags for its mark and priority if it has either. */
    private void encode(TcProgram program) {
        if (!device.hasEthernetHeader()) {
            program.set(2, ETHERNET_BYTES)
                    .set(3, 0)
                    .callOnPacket(CHANGE_HEAD)
                    .jumpIf(R0, NOT_EQUAL, 0, "drop")
                    .readField(R0, PROTOCOL)
                    .storeBytes(ETHERNET_BYTES - 2, 2, R0);
        }
        program.readField(R0, MARK).readField(R1, PRIORITY).orRegister(R0, R1).jumpIf(R0, EQUAL, 0, "encoded");
        for (int field : new int[] {PRIORITY, MARK}) {
            pushTag(program.readField(3, field));
            pushTag(program.readField(3, field).shiftRight(3, 16));
        }
        pushTag(program.set(3, Diversion.FIRST_TAG)).label("encoded");
    }

    /** Takes those tags off again. The kernel has moved the first into the packet's fields, and each pop moves the next there. */
    private static TcProgram decode() {
        TcProgram program = new TcProgram()
                .readField(R0, VLAN_PRESENT)
                .jumpIf(R0, EQUAL, 0, "decoded")
                .readField(R0, VLAN_PROTO)
                .jumpIf(R0, NOT_EQUAL, TAG_TYPE, "decoded")
                .readField(R0, VLAN_TCI)
                .jumpIf(R0, NOT_EQUAL, Diversion.FIRST_TAG, "decoded");
        for (int field : new int[] {MARK, PRIORITY}) {
            program.callOnPacket(VLAN_POP)
                    .readField(R7, VLAN_TCI)
                    .shiftLeft(R7, 16)
                    .callOnPacket(VLAN_POP)
                    .readField(R0, VLAN_TCI)
                    .orRegister(R7, R0)
                    .writeField(field, R7);
        }
        return program.callOnPacket(VLAN_POP).label("decoded");
    }

    /** The tag's 16 bits are in R3. */
    private static TcProgram pushTag(TcProgram program) {
        return program.set(2, TAG_TYPE).callOnPacket(VLAN_PUSH).jumpIf(R0, NOT_EQUAL, 0, "drop");
    }

    private static TcProgram redirect(TcProgram program, int interfaceIndex, int flags) {
        return program.set(R1, interfaceIndex).set(2, flags).call(REDIRECT).exit();
    }

    /** A helper fails only when the kernel is out of memory, and then leaves a frame that is half encoded. */
    private static TcProgram finish(TcProgram program) {
        return program.label("drop").set(R0, DROP).exit();
    }
}
