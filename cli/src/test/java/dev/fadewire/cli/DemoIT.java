package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @TempDir
    Path directory;

    @Test
    void sendsPingsAndTcpBetweenRealHosts() {
        Needs.root();
        Shell.Result demo = Shell.run("env", "-C", directory, Shell.LAUNCHER, "demo", "--seed", "1");

        assertThat(demo.ok())
                .containsPattern("1[6-9]\\d of 200 answered")
                .containsPattern("[1-9]\\d*\\.\\d MB arrived, every byte intact")
                .contains("wireshark -r fadewire-demo.pcapng");
        assertThat(directory.toFile().list()).containsExactly("fadewire-demo.pcapng");
        assertThat(Tshark.column(
                        directory.resolve("fadewire-demo.pcapng"), "radiotap.flags.badfcs == 1", "frame.protocols"))
                .anyMatch(layers -> layers.startsWith("radiotap:wlan_radio:wlan:llc:ip:icmp"))
                .anyMatch(layers -> layers.startsWith("radiotap:wlan_radio:wlan:llc:ip:tcp"));
    }

    @Test
    void leavesNothingButItsCaptureAfterCtrlC() {
        Path air = directory.resolve("air.pcapng");
        try (Host host = new Host();
                Running demo = Running.start(host.exec(), Shell.LAUNCHER, "demo", "--capture", air)) {
            demo.awaitText("Ping:");
            Shell.await("a frame", () -> air.toFile().length() > 2000);
            demo.signal("INT");

            assertThat(demo.await().ok()).doesNotContain("TCP:").contains("wireshark -r");
            assertThat(host.ip("-o link")).hasLineCount(1);
            assertThat(Tshark.count(air, "icmp")).isPositive();
        }
    }

    @Test
    void fallsBackToLoopbackWithoutPrivilege() {
        Needs.root();
        Path air = directory.resolve("air.pcapng");
        Shell.Result demo =
                Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "demo", "--seed", "1", "--capture", air);

        assertThat(demo.ok()).containsPattern("1[6-9]\\d of 200 answered");
        assertThat(demo.err()).contains("No TAP can be made here", "sudo", "loopback");
        assertThat(Tshark.count(air, "ip.checksum.status == 1 && icmp.checksum.status == 1 && !_ws.malformed"))
                .isGreaterThan(320);
    }
}
