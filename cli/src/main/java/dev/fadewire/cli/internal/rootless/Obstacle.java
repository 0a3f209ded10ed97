package dev.fadewire.cli.internal.rootless;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A setting of the system that keeps an ordinary user from making namespaces or TAPs, and how to change it. */
public record Obstacle(String cause, String fix) {
    /** What lets every user open ping sockets. */
    public static final String PING_FIX = "sudo sysctl net.ipv4.ping_group_range='0 2147483647'";

    static final Obstacle NO_UNSHARE =
            new Obstacle("the program unshare is missing or too old", "install util-linux 2.35 or newer");

    static final Obstacle POWERLESS_ROOT = new Obstacle(
            "root lacks CAP_SYS_ADMIN or CAP_NET_ADMIN here", "give the container both, or use an ordinary user");

    private static final Path TUN = Path.of("/dev/net/tun");

    /** A sysctl, with the value that forbids and one that allows. */
    private record Switch(String name, String forbidding, String allowing) {}

    private static final List<Switch> SWITCHES = List.of(
            new Switch("kernel.unprivileged_userns_clone", "0", "1"),
            new Switch("user.max_user_namespaces", "0", "10000"),
            new Switch("user.max_net_namespaces", "0", "10000"),
            new Switch("kernel.apparmor_restrict_unprivileged_userns", "1", "0"));

    /** Finds out why unshare has failed with this complaint. */
    static Obstacle ofRefusal(String complaint, Path proc) {
        if (complaint.contains("--keep-caps") || complaint.contains("--map-current-user")) {
            return NO_UNSHARE;
        }
        Optional<Obstacle> switches = SWITCHES.stream()
                .filter(each -> lines(proc.resolve("sys/" + each.name().replace('.', '/')))
                        .contains(each.forbidding()))
                .map(each -> new Obstacle(
                        each.name() + " is " + each.forbidding(), "sudo sysctl " + each.name() + "=" + each.allowing()))
                .reduce(Obstacle::and);
        if (switches.isPresent()) {
            return switches.get();
        }
        if (complaint.contains("No space left")) {
            return new Obstacle(
                    "user.max_user_namespaces or user.max_net_namespaces is used up, here or outside this container",
                    "raise it with sysctl");
        }
        if (complaint.contains("uid_map") && status(proc, "Uid").orElse("").startsWith("0\t")) {
            return POWERLESS_ROOT; // mapping root's ID takes a capability too
        }
        if (complaint.contains("unshare failed") && status(proc, "Seccomp").equals(Optional.of("2"))) {
            return new Obstacle(
                    "a seccomp filter, such as a container's, forbids user namespaces",
                    "start the container with --security-opt seccomp=unconfined");
        }
        return new Obstacle(
                "the system refuses a user namespace (" + complaint + ")",
                "leave any chroot, and see what AppArmor or SELinux has logged in dmesg");
    }

    /** Returns what keeps this user from opening the TUN device. */
    static Optional<Obstacle> ofTun() {
        if (Files.isReadable(TUN) && Files.isWritable(TUN)) {
            return Optional.empty();
        }
        return Optional.of(
                Files.notExists(TUN)
                        ? new Obstacle(
                                TUN + " is missing", "sudo modprobe tun, or start the container with --device " + TUN)
                        : new Obstacle(TUN + " is closed to this user", "sudo chmod 666 " + TUN));
    }

    /** Returns a field of this process's status. */
    static Optional<String> status(String field) {
        return status(Path.of("/proc"), field);
    }

    Obstacle and(Obstacle other) {
        return new Obstacle(cause + ", and " + other.cause, fix + "; " + other.fix);
    }

    /** The sentences for a command that cannot go on as it is. They end in the fix, with no full stop to be copied along. */
    public String explain() {
        return cause + ". Run this with sudo, or allow it without: " + fix;
    }

    private static Optional<String> status(Path proc, String field) {
        return lines(proc.resolve("self/status")).stream()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1).strip())
                .findFirst();
    }

    private static List<String> lines(Path file) {
        try (BufferedReader reader = Files.newBufferedReader(file, ISO_8859_1)) {
            return reader.lines().toList();
        } catch (IOException notInThisKernel) {
            return List.of();
        }
    }
}
