package dev.fadewire.nativestubs.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Takes an interface's frames through two TAPs, and puts what is written to those back on its way. All that it sets up belongs to
 * a file descriptor of this process, so traffic flows untouched as soon as the process ends, however it ends.
 *
 * <pre>
 * host -&gt; interface's egress hook -&gt; host's TAP -&gt; (the link) -&gt; wire's TAP -&gt; interface's qdisc -&gt; wire
 * host &lt;- interface's ingress     &lt;- host's TAP &lt;- (the link) &lt;- wire's TAP &lt;- interface's ingress hook &lt;- wire
 * </pre>
 *
 * <p>The hooks are tcx links from Linux 6.6 on, and before that a {@link NetdevTable}.
 *
 * <p>A TAP would lose a packet's mark and priority, by which the host's qdiscs and filters classify. So a packet that has either
 * carries them through the TAPs in five 802.1ad tags behind its addresses: {@link #FIRST_TAG}, the upper and the lower half of
 * the mark, and those of the priority. A packet of an interface without Ethernet headers gets an empty one.
 */
public final class Diversion implements Closeable {
    public static final int TAG_TYPE = 0x88a8;

    /** Its VLAN ID is reserved, so no real frame has it. */
    public static final int FIRST_TAG = 0xffff;

    private final NetworkNamespace namespace;
    private final DiversionPrograms programs;
    private final Deque<Closeable> held = new ArrayDeque<>();

    /** The namespace must stay open for as long as this is. Nothing happens until {@link #start}. */
    public Diversion(NetworkNamespace namespace, NetDevice device, NetDevice hostTap, NetDevice wireTap) {
        this.namespace = namespace;
        programs = new DiversionPrograms(device, hostTap.index(), wireTap.index());
    }

    /** The way back is set up first, so that no frame is stranded. With {@code -Dfadewire.tcx=false}, it never uses tcx. */
    public void start() throws IOException {
        if (!"false".equals(System.getProperty("fadewire.tcx")) && tryTcx()) {
            link(programs.returnIncoming(true), programs.hostTap(), true);
            if (!programs.device().isLoopback()) {
                link(programs.divertIncoming(), programs.device().index(), true);
            }
            link(programs.divertOutgoing(), programs.device().index(), false);
            return;
        }
        try (Netlink netlink = Netlink.open(namespace)) {
            netlink.addTcPrograms(
                    programs.hostTap(), load(programs.returnIncoming(false)), load(programs.encodeForwarded()));
            netlink.addTcPrograms(
                    programs.wireTap(), load(programs.returnOutgoing()), load(programs.encodeForwarded()));
        }
        held.push(NetdevTable.install(namespace, programs.device(), programs.hostTap(), programs.wireTap()));
    }

    @Override
    public void close() throws IOException {
        while (!held.isEmpty()) {
            held.pop().close();
        }
    }

    private boolean tryTcx() throws IOException {
        int program = load(programs.returnOutgoing());
        try {
            hold(namespace.call(() -> TcProgram.linkToTcx(program, programs.wireTap(), true)));
            return true;
        } catch (OsException e) {
            if (e.errno() == OsException.EINVAL) {
                return false;
            }
            throw e;
        }
    }

    private void link(TcProgram program, int interfaceIndex, boolean isIngress) throws IOException {
        int loaded = load(program);
        hold(namespace.call(() -> TcProgram.linkToTcx(loaded, interfaceIndex, isIngress)));
    }

    private int load(TcProgram program) throws OsException {
        return hold(program.load());
    }

    private int hold(int fd) {
        held.push(() -> LibC.close(fd));
        return fd;
    }
}
