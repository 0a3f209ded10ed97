package dev.fadewire.bridge.internal.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.nativestubs.internal.TapDevice;
import java.io.IOException;
import java.util.regex.Pattern;

/** An interface as users write it: {@code NAME[@NETNS]}. */
public record InterfaceName(String name, NamespaceName namespace) {
    /** The kernel forbids most of these, and would replace a percent sign with a number. */
    private static final Pattern FORBIDDEN = Pattern.compile("[\\s/:%]|^\\.{0,2}$");

    public static InterfaceName parse(String text) {
        String[] parts = text.split("@", 2);
        if (FORBIDDEN.matcher(parts[0]).find() || parts[0].getBytes(UTF_8).length > TapDevice.LONGEST_NAME) {
            throw new InputException("'" + parts[0] + "' cannot name an interface. Use 1 to " + TapDevice.LONGEST_NAME
                    + " characters, with no space, slash, colon or percent sign.");
        }

        return new InterfaceName(parts[0], parts.length == 2 ? NamespaceName.parse(parts[1]) : NamespaceName.OWN);
    }

    /** Opens the interface's namespace, which the caller must close. */
    public NetworkNamespace openNamespace() throws IOException {
        if (!Os.isSupportedLinux()) {
            throw new InputException("interfaces need Linux on x86-64 or AArch64. Use udp: endpoints here.");
        }
        try {
            return namespace.open();
        } catch (OsException e) {
            throw explain(e);
        }
    }

    public void requireUp(NetDevice found) {
        if (!found.isUp()) {
            throw new InputException(this + " is down. Run '" + command("ip link set " + name + " up") + "'.");
        }
    }

    /** Returns the shell command that runs these words in this interface's namespace. */
    public String command(String words) {
        return namespace.command(words);
    }

    /** The error for a system call that failed while this interface was set up. */
    public InputException explain(OsException failure) {
        if (failure.isDenied()) {
            return new InputException(
                    "no permission: " + failure.getMessage() + ". Run this with sudo, or use udp: endpoints.");
        }
        return new InputException(failure.getMessage() + ". Check the interface " + this + " and its settings.");
    }

    @Override
    public String toString() {
        return namespace.equals(NamespaceName.OWN) ? name : name + "@" + namespace;
    }
}
