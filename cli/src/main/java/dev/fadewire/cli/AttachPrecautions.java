package dev.fadewire.cli;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.bridge.internal.scenario.ScenarioSpec;
import dev.fadewire.cli.internal.shell.Signals;
import dev.fadewire.nativestubs.internal.Os;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the user should know before interfaces are impaired in place, since afterwards the message may not get through. */
final class AttachPrecautions {
    private AttachPrecautions() {}

    static void take(ScenarioSpec scenario) throws IOException {
        Map<String, List<LinkSettings>> byInterface = new LinkedHashMap<>();
        for (ScenarioSpec.Link link : scenario.links()) {
            if (!link.ends().attach().isEmpty()) {
                byInterface
                        .computeIfAbsent(link.ends().attach(), first -> new ArrayList<>())
                        .add(link.options());
            }
        }
        if (byInterface.isEmpty() || !Os.isSupportedLinux()) {
            return;
        }
        Optional<SshConnection> ssh = SshConnection.ofCaller();
        for (Map.Entry<String, List<LinkSettings>> attached : byInterface.entrySet()) {
            InterfaceName name = InterfaceName.parse(attached.getKey());
            if (name.name().equals("lo")) {
                Terminal.note(
                        "on lo, broadcast, multicast and IPv6 link-local packets pass untouched, since the kernel would not take them back.");
            }
            if (ssh.isPresent()
                    && ssh.get().isTakenBy(attached.getValue())
                    && ssh.get().runsOver(name)) {
                Terminal.warn("your SSH connection runs over " + name
                        + ", and is about to be impaired. To spare it, add --filter 'not tcp port "
                        + ssh.get().server().getPort()
                        + "'. With --duration, the run ends by itself even if you are cut off.");
            }
        }
        // Frames would go on being diverted to a process that no longer reads them.
        Signals.handle(
                "TSTP",
                () -> Terminal.note(
                        "a suspended Fadewire would hold all traffic, so it goes on. Stop it with Ctrl-C."));
    }
}
