package dev.fadewire.nativestubs.internal;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Bytes that both Java and the kernel can reach. The address is valid for as long as the buffer is reachable.
 *
 * @param bytes in the machine's byte order
 */
public record NativeMemory(ByteBuffer bytes, long address) {
    static NativeMemory allocate(int size) {
        ByteBuffer bytes = ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
        return new NativeMemory(bytes, addressOf(bytes));
    }

    public static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
