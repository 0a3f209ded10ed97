package dev.fadewire.nativestubs.internal;

import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;

/** A user's uid, gid and supplementary groups, which root can assume for a piece of work. */
public record UserCredentials(int uid, int gid, List<Integer> groups) {
    // The C library's wrappers would change the credentials of every thread, so these system calls are made directly.
    private static final long SETGROUPS = Platform.isARM() ? 159 : 116;
    private static final long SETRESGID = Platform.isARM() ? 149 : 119;
    private static final long SETRESUID = Platform.isARM() ? 147 : 117;

    private static final int MOST_GROUPS = 65_536;
    private static final int UID_IN_PASSWD = 16;
    private static final int GID_IN_PASSWD = 20;

    public static synchronized Optional<UserCredentials> of(String name) {
        Pointer passwd = LibC.getpwnam(name);
        if (passwd == null) {
            return Optional.empty();
        }
        int uid = passwd.getInt(UID_IN_PASSWD);
        int gid = passwd.getInt(GID_IN_PASSWD);
        int[] groups = new int[MOST_GROUPS];
        int count = LibC.getgrouplist(name, gid, groups, new int[] {groups.length});
        return Optional.of(new UserCredentials(
                uid, gid, Arrays.stream(groups, 0, Math.max(0, count)).boxed().toList()));
    }

    /** Runs the work as this user, without root's capabilities. The kernel then decides what it may open. */
    public <T> T call(Callable<T> work) throws IOException {
        ByteBuffer list =
                ByteBuffer.allocateDirect(Integer.BYTES * (groups.size() + 1)).order(ByteOrder.nativeOrder());
        groups.forEach(list::putInt);
        long address = NativeMemory.addressOf(list.rewind());
        try {
            return DisposableThread.call(() -> {
                LibC.check(LibC.syscall(SETGROUPS, groups.size(), address, 0, 0, 0, 0), "take the user's groups");
                LibC.check(LibC.syscall(SETRESGID, gid, gid, gid, 0, 0, 0), "take the user's group");
                LibC.check(LibC.syscall(SETRESUID, uid, uid, uid, 0, 0, 0), "become the user");
                return work.call();
            });
        } finally {
            Reference.reachabilityFence(list);
        }
    }
}
