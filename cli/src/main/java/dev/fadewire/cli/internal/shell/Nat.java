package dev.fadewire.cli.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.TextFile;
import dev.fadewire.nativestubs.internal.InterfaceAddress;
import io.netty.util.NetUtil;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets a shell's namespace reach beyond the host. The script nat.sh sets up NAT, and undoes it when its input closes,
 * which happens however this process ends, SIGKILL included. If the script is killed too, the next shell's
 * {@link #sweep} undoes it.
 */
public final class Nat implements Closeable {
    private final Process keeper;

    /** Sets up NAT. The namespace's TAPs must already exist. */
    public Nat(
            ShellNamespace shellNamespace, NameServers nameServers, Consumer<String> notes, Consumer<String> warnings)
            throws IOException {
        List<String> words = new ArrayList<>(List.of(
                "keep",
                shellNamespace.outsideName(),
                cidr(shellNamespace, false),
                shellNamespace.reachesIpv6() ? cidr(shellNamespace, true) : ""));
        words.addAll(nameServers.ports());
        keeper = script(words);
        BufferedReader answers = keeper.inputReader(UTF_8);
        for (String line = answers.readLine(); !"ready".equals(line); line = answers.readLine()) {
            String[] kindAndText = String.valueOf(line).split(" ", 2);
            if (kindAndText[0].equals("note")) {
                notes.accept(kindAndText[1]);
            } else if (kindAndText[0].equals("warning")) {
                warnings.accept(kindAndText[1]);
            } else {
                close();
                throw failure(line);
            }
        }
    }

    /** Undoes what killed shells have left. If NAT is wanted, it refuses a host on which that cannot work. */
    public static void sweep(boolean isWanted) throws IOException {
        Process sweeper = script(List.of("sweep"));
        Optional<String> complaint =
                sweeper.inputReader(UTF_8).lines().toList().stream().findFirst();
        if (isWanted && complaint.isPresent()) {
            throw failure(complaint.get());
        }
    }

    @Override
    public void close() throws IOException {
        keeper.getOutputStream().close();
        keeper.onExit().join();
    }

    private static Process script(List<String> arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of("sh", "-c", TextFile.bundled(Nat.class, "/nat.sh"), "nat"));
        words.addAll(arguments);
        return new ProcessBuilder(words).redirectErrorStream(true).start();
    }

    private static String cidr(ShellNamespace shellNamespace, boolean ipv6) {
        InterfaceAddress network = shellNamespace.block().network(ipv6);
        return NetUtil.toAddressString(network.address()) + "/" + network.prefixLength();
    }

    private static InputException failure(@Nullable String complaint) {
        return new InputException("--nat failed: " + complaint
                + ". It needs nftables (Debian: apt install nftables), and a /proc/sys that can be written.");
    }
}
