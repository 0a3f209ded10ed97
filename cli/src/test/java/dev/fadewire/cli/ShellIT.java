package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each shell starts inside a namespace of the test's own, which plays the host. */
class ShellIT {
    @TempDir
    Path directory;

    private Host host;

    @BeforeEach
    void makeHost() {
        Needs.program("ping");
        host = new Host();
    }

    @AfterEach
    void removeHost() {
        Stream.ofNullable(host).forEach(Host::close);
    }

    @Test
    void shellsNestTheirDelaysAddUpAndTheStatusComesOut() {
        String inner = "ping -q -c 10 -i 0.05 $0 && ping -q -c 1 -W 2 $1 && exit 42";
        Shell.Result result = host.run(
                Shell.LAUNCHER,
                Shell.words("shell --delay 10ms -- sh -c"),
                "\"$0\" shell --netem 'delay 20ms' -- sh -c \"$1\" $FADEWIRE_PEER $FADEWIRE_PEER6",
                Shell.LAUNCHER,
                inner);

        assertThat(result.out())
                .contains("10 received")
                .containsPattern("mdev = 6\\d\\.")
                .doesNotContain("delivered");
        assertThat(result.status()).isEqualTo(42);
        assertThat(host.ip("-o link")).hasLineCount(1);
    }

    @Test
    void underSudoTheCommandIsTheCallersAndItsWordsStayWords() {
        Shell.Result result = host.run(
                Shell.words("env SUDO_USER=nobody SUDO_UID=65534 SUDO_GID=65534"),
                Shell.LAUNCHER,
                Shell.words("shell -- sh -c"),
                "echo $(id -u) $USER \"$0\"",
                "a b; $x");

        assertThat(result.ok()).isEqualTo("65534 nobody a b; $x\n");
    }

    @Test
    void theTerminalAndSignalsPassThrough() {
        Needs.program("script");
        assertThat(host.run("script", "-qec", "'" + Shell.LAUNCHER + "' shell -- tty", "/dev/null")
                        .ok())
                .contains("/dev/pts/");
        assertThat(host.run(Shell.LAUNCHER, "shell", "--", "no-such-program").status())
                .isEqualTo(127);
        try (Running shell = Running.start(
                host.exec(),
                Shell.LAUNCHER,
                Shell.words("shell -- sh -c"),
                "trap 'exit 5' TERM; sleep 1; echo waiting; sleep 60 & wait")) {
            assertThat(shell.awaitText("waiting").stop().status()).isEqualTo(5);
        }
    }

    @Test
    void onlyWhatTheCommandSendsCrossesTheLinkInEitherVersionOfIp() throws IOException {
        Path summary = directory.resolve("summary.json");
        host.run(
                        Shell.LAUNCHER,
                        "shell",
                        "--summary",
                        summary,
                        "--",
                        "sh",
                        "-ec",
                        "ping -c 1 $FADEWIRE_PEER; ping -c 1 $FADEWIRE_PEER6; sleep 2")
                .ok();

        assertThat(Frames.summary(summary).get("received").asInt()).isEqualTo(4);
    }

    @Test
    void sysShowsTheShellsOwnInterfacesAndKeepsWhatIsMountedInIt() {
        String script =
                "mount -t tmpfs none /sys/fs && touch /sys/fs/kept && \"$0\" shell -- ls /sys/class/net /sys/class/net/fadewire0/mtu /sys/fs; ls /sys/class/net";
        host.cable("eth0", host, "eth1");

        assertThat(host.run("sh", "-c", script, Shell.LAUNCHER).ok().lines().filter(line -> line.matches("\\w+")))
                .containsExactly("fadewire0", "lo", "kept", "eth0", "eth1", "lo");
    }

    /** The VPN takes all traffic by a rule, and has networks in the first two pools. */
    @Test
    void itsAddressesKeepClearOfEveryTableAndAreRoutedPastAVpnsRule() {
        host.cable("vpn", host, "far");
        Stream.of(
                        "route add 100.100.1.7/32 dev vpn table 52",
                        "route add 198.18.0.0/24 dev vpn",
                        "route add default dev vpn table 52",
                        "-6 route add default dev vpn table 52",
                        "rule add lookup 52 priority 100",
                        "-6 rule add lookup 52 priority 100")
                .forEach(host::ip);
        String before = host.ip("-4 route show table all");

        assertThat(host.run(
                                Shell.LAUNCHER,
                                Shell.words("shell -- sh -ec"),
                                "ping -c 1 -W 2 $FADEWIRE_PEER; ping -c 1 -W 2 $FADEWIRE_PEER6")
                        .ok())
                .contains("PING 172.16.0.1 ");
        assertThat(host.ip("-4 route show table all")).isEqualTo(before);

        host.ip("rule add to 172.16.0.0/12 prohibit priority 50");
        host.run(Shell.LAUNCHER, "shell", "--", "true").assertRefused("routing rule", "ip rule");
    }

    @Test
    void doctorGivesTheFixForWhatIsMissing() {
        Shell.Result powerless = Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "doctor");

        assertThat(Shell.fadewire("doctor").ok()).contains("ok       privileges", "ok       the TUN device");
        assertThat(powerless.out()).contains("missing  privileges", "Fix: run Fadewire with sudo");
        assertThat(powerless.status()).isOne();
        Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "shell").assertRefused("sudo");
    }
}
