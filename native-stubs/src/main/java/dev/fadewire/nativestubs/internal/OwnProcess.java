package dev.fadewire.nativestubs.internal;

import com.sun.jna.Platform;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.List;

/** What a process can do to itself and Java has no call for. */
public final class OwnProcess {
    private static final long CAPSET = Platform.isARM() ? 91 : 126;
    private static final int CAPABILITY_VERSION_3 = 0x20080522;
    private static final int CAPABILITY_HEADER_BYTES = 8;
    private static final int CAPABILITY_DATA_BYTES = 24;

    private OwnProcess() {}

    /**
     * Replaces this process by a program on the PATH, and returns only by throwing. The process ID, the environment and
     * the inherited descriptors stay.
     *
     * @param words the program and its arguments, as bytes, since the locale may not be able to decode them
     */
    public static void replaceBy(List<byte[]> words) throws IOException {
        int table = Long.BYTES * (words.size() + 1);
        NativeMemory memory = NativeMemory.allocate(
                table + words.stream().mapToInt(word -> word.length + 1).sum());
        ByteBuffer bytes = memory.bytes().position(table);
        for (int i = 0; i < words.size(); i++) {
            bytes.putLong(Long.BYTES * i, memory.address() + bytes.position());
            bytes.put(words.get(i)).put((byte) 0);
        }
        try {
            LibC.check(LibC.execvp(memory.address() + table, memory.address()), "start again");
        } finally {
            Reference.reachabilityFence(memory);
        }
    }

    /** Takes every capability from this thread and the programs that it starts. The thread must end after that. */
    public static void dropThisThreadsCapabilities() throws IOException {
        NativeMemory memory = NativeMemory.allocate(CAPABILITY_HEADER_BYTES + CAPABILITY_DATA_BYTES);
        memory.bytes().putInt(CAPABILITY_VERSION_3);
        try {
            LibC.check(
                    LibC.syscall(CAPSET, memory.address(), memory.address() + CAPABILITY_HEADER_BYTES, 0, 0, 0, 0),
                    "drop the capabilities");
        } finally {
            Reference.reachabilityFence(memory);
        }
    }
}
