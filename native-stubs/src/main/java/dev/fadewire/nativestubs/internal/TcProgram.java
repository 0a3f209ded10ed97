package dev.fadewire.nativestubs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Platform;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Assembles a short eBPF program for a tc hook, and loads it. Jumps go only forward, to labels. */
final class TcProgram {
    /** A helper takes its arguments in R1 to R5, and returns in R0. It keeps R6 to R9. */
    static final int R0 = 0;

    static final int R1 = 1;
    static final int R7 = 7;

    /** Holds the packet, a {@code struct __sk_buff}, throughout the program. */
    private static final int SKB = 6;

    private static final int STACK = 10;

    /** Where on the stack the bytes lie that {@link #loadBytes} and {@link #storeBytes} move. */
    private static final int SCRATCH = -8;

    private static final long SYS_BPF = Platform.isARM() ? 280 : 321;
    private static final int BPF_PROG_LOAD = 5;
    private static final int BPF_LINK_CREATE = 28;
    private static final int BPF_PROG_TYPE_SCHED_CLS = 3;
    private static final int BPF_TCX_INGRESS = 46;
    private static final int BPF_TCX_EGRESS = 47;
    private static final int BPF_F_BEFORE = 8;
    private static final int ATTRIBUTE_BYTES = 64;
    private static final int INSTRUCTION_BYTES = 8;
    private static final int SKB_STORE_BYTES = 9;
    private static final int SKB_LOAD_BYTES = 26;

    /** A comparison of a register's lower 32 bits with a constant. */
    enum Condition {
        EQUAL(0x16),
        NOT_EQUAL(0x56),
        AT_LEAST(0x36);

        private final int opcode;

        Condition(int opcode) {
            this.opcode = opcode;
        }
    }

    private final ByteBuffer code = ByteBuffer.allocate(256 * INSTRUCTION_BYTES).order(ByteOrder.nativeOrder());

    /** For each label that is still to come, the places of the jumps to it. */
    private final Map<String, List<Integer>> jumps = new HashMap<>();

    TcProgram() {
        emit(0xbf, SKB, R1, 0, 0);
    }

    TcProgram set(int register, int value) {
        return emit(0xb7, register, 0, 0, value);
    }

    TcProgram or(int register, int bits) {
        return emit(0x47, register, 0, 0, bits);
    }

    TcProgram orRegister(int register, int other) {
        return emit(0x4f, register, other, 0, 0);
    }

    TcProgram shiftLeft(int register, int bits) {
        return emit(0x67, register, 0, 0, bits);
    }

    TcProgram shiftRight(int register, int bits) {
        return emit(0x77, register, 0, 0, bits);
    }

    /** Reads the field of {@code struct __sk_buff} at this offset. */
    TcProgram readField(int register, int field) {
        return emit(0x61, register, SKB, field, 0);
    }

    TcProgram writeField(int field, int register) {
        return emit(0x63, SKB, register, field, 0);
    }

    /** Reads one to four bytes of the packet, as they lie in memory. Beyond the packet's end they read as 0. */
    TcProgram loadBytes(int register, int offset, int length) {
        emit(0x7a, STACK, 0, SCRATCH, 0);
        return moveBytes(SKB_LOAD_BYTES, offset, length).emit(0x61, register, STACK, SCRATCH, 0);
    }

    TcProgram storeBytes(int offset, int length, int register) {
        return emit(0x63, STACK, register, SCRATCH, 0).set(5, 0).moveBytes(SKB_STORE_BYTES, offset, length);
    }

    TcProgram call(int helper) {
        return emit(0x85, 0, 0, 0, helper);
    }

    /** Calls a helper whose first argument is the packet. */
    TcProgram callOnPacket(int helper) {
        return emit(0xbf, R1, SKB, 0, 0).call(helper);
    }

    TcProgram jumpIf(int register, Condition condition, int value, String label) {
        jumps.computeIfAbsent(label, first -> new ArrayList<>()).add(code.position());
        return emit(condition.opcode, register, 0, 0, value);
    }

    /** Marks the place for the earlier jumps to this label. */
    TcProgram label(String label) {
        for (int jump : jumps.getOrDefault(label, List.of())) {
            code.putShort(jump + 2, (short) ((code.position() - jump) / INSTRUCTION_BYTES - 1));
        }
        jumps.remove(label);
        return this;
    }

    /** Whether a jump to this label waits for it. The kernel refuses code that nothing reaches. */
    boolean awaits(String label) {
        return jumps.containsKey(label);
    }

    /** Ends the program with the verdict in R0. */
    TcProgram exit() {
        return emit(0x95, 0, 0, 0, 0);
    }

    /** Returns the descriptor of the loaded program. */
    int load() throws OsException {
        if (!jumps.isEmpty()) {
            throw new IllegalStateException("no label " + jumps.keySet());
        }
        NativeMemory memory = NativeMemory.allocate(ATTRIBUTE_BYTES + code.position());
        long emptyLicence = memory.address() + ATTRIBUTE_BYTES - 1;
        memory.bytes()
                .putInt(BPF_PROG_TYPE_SCHED_CLS)
                .putInt(code.position() / INSTRUCTION_BYTES)
                .putLong(memory.address() + ATTRIBUTE_BYTES)
                .putLong(emptyLicence)
                .put(48, "fadewire".getBytes(UTF_8))
                .put(ATTRIBUTE_BYTES, code, 0, code.position());
        return bpf(BPF_PROG_LOAD, memory, "load a BPF program");
    }

    /**
     * Puts a loaded program first on a tcx hook of an interface in this thread's namespace. It stays there until the descriptor that
     * this returns is closed. Before Linux 6.6 it fails with EINVAL.
     */
    static int linkToTcx(int program, int interfaceIndex, boolean isIngress) throws OsException {
        NativeMemory memory = NativeMemory.allocate(ATTRIBUTE_BYTES);
        memory.bytes()
                .putInt(program)
                .putInt(interfaceIndex)
                .putInt(isIngress ? BPF_TCX_INGRESS : BPF_TCX_EGRESS)
                .putInt(BPF_F_BEFORE);
        return bpf(BPF_LINK_CREATE, memory, "attach a BPF program");
    }

    private static int bpf(int command, NativeMemory attributes, String action) throws OsException {
        try {
            return LibC.check(LibC.syscall(SYS_BPF, command, attributes.address(), ATTRIBUTE_BYTES, 0, 0, 0), action);
        } finally {
            Reference.reachabilityFence(attributes);
        }
    }

    private TcProgram moveBytes(int helper, int offset, int length) {
        return set(2, offset)
                .emit(0xbf, 3, STACK, 0, 0)
                .emit(0x07, 3, 0, 0, SCRATCH)
                .set(4, length)
                .callOnPacket(helper);
    }

    private TcProgram emit(int opcode, int destination, int source, int offset, int immediate) {
        code.put((byte) opcode)
                .put((byte) (source << 4 | destination))
                .putShort((short) offset)
                .putInt(immediate);
        return this;
    }
}
