package dev.fadewire.bridge.internal.io;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.IpNetwork;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the addresses that users write: {@code PORT}, {@code HOST:PORT}, {@code [IPV6]:PORT} or a socket path. */
public final class Addresses {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:(\\[[^]]+]|[^:]+):)?(\\d+)");

    private Addresses() {}

    /** A port alone is on loopback. */
    public static InetSocketAddress inet(String text) {
        Matcher form = HOST_AND_PORT.matcher(text);
        if (!form.matches()) {
            throw new InputException("'" + text + "' is no address. Write PORT or HOST:PORT, as in 9000.");
        }
        int port = (int) Units.count(form.group(2), 0, 0xffff);
        try {
            return new InetSocketAddress(
                    InetAddress.getByName(Objects.requireNonNullElse(form.group(1), "127.0.0.1")), port);
        } catch (UnknownHostException e) {
            throw new InputException("the host '" + form.group(1) + "' is unknown. Check it, or give its IP address.");
        }
    }

    /** Text with a slash, or that ends in .sock, is the path of a Unix socket. */
    public static SocketAddress inetOrUnix(String text) {
        boolean isPath = text.contains("/") || text.endsWith(".sock");
        if (!isPath && !HOST_AND_PORT.matcher(text).matches()) {
            throw new InputException(
                    "'" + text + "' is no address. Write PORT, HOST:PORT, or a socket's path as in ./" + text + ".");
        }
        return isPath ? SocketFiles.permitted(UnixDomainSocketAddress.of(text)) : inet(text);
    }

    public static InterfaceAddress cidr(String text) {
        IpNetwork network = IpNetwork.parse(text);
        if (!text.contains("/")) {
            throw new InputException("'" + text + "' has no prefix length. Write it as in 10.0.0.1/24.");
        }
        return new InterfaceAddress(network.address(), network.prefixLength());
    }

    /** Returns the address's own family. A socket of the default family would also accept IPv6 on {@code 0.0.0.0}. */
    public static ProtocolFamily familyOf(SocketAddress address) {
        if (address instanceof InetSocketAddress inet) {
            return inet.getAddress() instanceof Inet4Address
                    ? StandardProtocolFamily.INET
                    : StandardProtocolFamily.INET6;
        }
        return StandardProtocolFamily.UNIX;
    }

    /** The form that {@link #inetOrUnix} reads. */
    public static String format(SocketAddress address) {
        return address instanceof InetSocketAddress inet ? NetUtil.toSocketAddressString(inet) : address.toString();
    }

    /** The error for an address that could not be bound. */
    public static InputException cannotListen(SocketAddress address, Throwable cause) {
        String reason = Failures.reason(cause);
        String fix = reason.contains("in use")
                ? "Stop the program that uses it, or choose another address."
                : "Choose another address.";
        return new InputException("cannot listen on " + format(address) + ": " + reason + ". " + fix);
    }
}
