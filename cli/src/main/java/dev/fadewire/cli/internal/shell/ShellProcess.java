package dev.fadewire.cli.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.nativestubs.internal.OwnProcess;
import dev.fadewire.nativestubs.internal.Sysfs;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Starts the user's command in the shell's namespace, on this process's terminal and as the user who ran sudo. */
public final class ShellProcess {
    private static final int NOT_FOUND = 127;

    private ShellProcess() {}

    /** Starts the command, or the user's shell if the command is empty. */
    public static Process start(List<String> command, ShellNamespace shellNamespace, Consumer<String> warnings)
            throws IOException {
        ProcessBuilder builder = new ProcessBuilder().inheritIO();
        Map<String, String> environment = builder.environment();
        List<String> words = new ArrayList<>(asCaller(environment));
        // Going through sh gives the usual message and exit status for a program that is not found.
        words.addAll(List.of("/bin/sh", "-c", "exec \"$@\"; exit " + NOT_FOUND, "fadewire"));
        words.addAll(command.isEmpty() ? List.of(environment.getOrDefault("SHELL", "/bin/sh")) : command);
        environment.put(
                "FADEWIRE_PEER",
                NetUtil.toAddressString(shellNamespace.block().outside(false).address()));
        environment.compute(
                "FADEWIRE_PEER6",
                (name, outer) -> shellNamespace.hasIpv6()
                        ? NetUtil.toAddressString(
                                shellNamespace.block().outside(true).address())
                        : null);
        return shellNamespace.namespace().call(() -> {
            try {
                Sysfs.followThisThread();
            } catch (IOException e) {
                warnings.accept("/sys shows the outside's interfaces in this shell (" + Failures.reason(e)
                        + "). Use 'ip link' or /proc/net/dev for its own.");
            }
            if (shellNamespace.isRootless()) {
                OwnProcess.dropThisThreadsCapabilities();
            }
            return builder.command(words).start();
        });
    }

    /** Restores the environment of the user who ran sudo, and returns the command prefix that drops root. */
    private static List<String> asCaller(Map<String, String> environment) throws IOException {
        String uid = environment.getOrDefault("SUDO_UID", "");
        String gid = environment.getOrDefault("SUDO_GID", uid);
        if (!uid.matches("[1-9]\\d*") || !"root".equals(System.getProperty("user.name"))) {
            return List.of();
        }
        Process lookup = new ProcessBuilder("getent", "passwd", uid).start();
        String[] entry = new String(lookup.getInputStream().readAllBytes(), UTF_8)
                .strip()
                .split(":", -1);
        boolean isKnown = entry.length == 7;
        if (isKnown) {
            environment.putAll(Map.of(
                    "USER",
                    entry[0],
                    "LOGNAME",
                    entry[0],
                    "HOME",
                    entry[5],
                    "SHELL",
                    entry[6].isEmpty() ? "/bin/sh" : entry[6]));
        }
        environment.keySet().removeIf(name -> name.startsWith("SUDO_"));
        return List.of(
                "setpriv", "--reuid=" + uid, "--regid=" + gid, isKnown ? "--init-groups" : "--clear-groups", "--");
    }
}
