package dev.fadewire.cli;

import dev.fadewire.cli.internal.rootless.Obstacle;
import dev.fadewire.cli.internal.rootless.UserNamespace;
import dev.fadewire.nativestubs.internal.IcmpSocket;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.Os;
import dev.fadewire.nativestubs.internal.PcapFilter;
import dev.fadewire.nativestubs.internal.TapDevice;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
        name = "doctor",
        description = "Checks what this machine lacks, and prints the fixes. It fails only if no shell could start.")
final class DoctorCommand implements Callable<Integer> {
    private static final Path TUN = Path.of("/dev/net/tun");

    /** An attempt to use a feature, which throws if the feature is missing. */
    private interface Probe {
        void run() throws IOException;
    }

    @Override
    public Integer call() {
        boolean isLinux = report(
                Os.isSupportedLinux(),
                "Linux on x86-64 or AArch64",
                "interfaces and shells",
                "use udp:, stream: or sim: endpoints");
        boolean hasRights = isLinux
                && report(
                        works(() -> NetworkNamespace.create().close()),
                        "privileges",
                        "the host's own interfaces",
                        "run Fadewire with sudo");
        boolean isRootless = isLinux && !hasRights && reportUserNamespaces();
        boolean hasTun = isLinux
                && report(
                        hasRights ? works(DoctorCommand::makeTap) : Files.exists(TUN),
                        "the TUN device",
                        "tap:, shells and the demo",
                        "sudo modprobe tun, or give the container " + TUN);
        report(
                works(() -> PcapFilter.forRadiotap("type data")),
                "libpcap",
                "a filter on monitor:",
                "sudo apt install libpcap0.8");
        report(
                isOnPath("wireshark") || isOnPath("tshark"),
                "Wireshark",
                "seeing the air",
                "sudo apt install wireshark");
        report(ExtcapScript.isInstalled(), "the extcap", "links in Wireshark's list", "fadewire extcap install");
        boolean hasNs3 = Stream.of("/usr/include", "/usr/local/include")
                .anyMatch(folder -> Files.exists(Path.of(folder, "ns3", "nstime.h")));
        report(
                hasNs3 && isOnPath("c++") && isOnPath("make"),
                "ns-3, with a compiler",
                "the ns-3 examples",
                "sudo apt install g++ make libns3-dev");
        report(
                isOnPath("opp_run"),
                "OMNeT++",
                "the OMNeT++ example",
                "install OMNeT++ 6, and run 'source setenv' in its folder");
        report(isOnPath("nft"), "nftables", "shell --nat as root", "sudo apt install nftables");
        return (hasRights || isRootless) && hasTun ? 0 : 1;
    }

    private static boolean reportUserNamespaces() {
        Optional<Obstacle> obstacle = UserNamespace.obstacle();
        boolean areAllowed = report(
                obstacle.isEmpty(),
                "TAPs in a user namespace",
                "shell and demo without root, since "
                        + obstacle.map(Obstacle::cause).orElse(""),
                obstacle.map(Obstacle::fix).orElse(""));
        report(IcmpSocket.allowsEchoes(), "ping sockets", "pings through shell --nat without root", Obstacle.PING_FIX);
        return areAllowed;
    }

    private static boolean report(boolean isThere, String what, String purpose, String fix) {
        System.out.println(isThere ? "ok       " + what : "missing  " + what + ", for " + purpose + ". Fix: " + fix);
        return isThere;
    }

    /** Creates a TAP in a temporary namespace, so that the host is not affected. */
    private static void makeTap() throws IOException {
        try (NetworkNamespace namespace = NetworkNamespace.create()) {
            TapDevice.open(namespace, "probe").close();
        }
    }

    private static boolean works(Probe probe) {
        try {
            probe.run();
            return true;
        } catch (IOException | LinkageError e) {
            return false;
        }
    }

    private static boolean isOnPath(String program) {
        String path = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        return Stream.of(path.split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
