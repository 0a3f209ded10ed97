package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each shell starts inside a namespace of the test's own, which plays the host. */
class ShellIT {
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
        String inner = "ping -q -c 10 -i 0.05 $0; exit 42";
        Shell.Result result = host.run(
                Shell.LAUNCHER,
                Shell.words("shell --delay 10ms -- sh -c"),
                "\"$0\" shell --netem 'delay 20ms' -- sh -c \"$1\" $FADEWIRE_PEER",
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
    void natIsOptInAndIsUndoneEvenAfterSigkill() {
        Needs.program("nft");
        try (Host beyond = new Host()) {
            host.run("sh", "-c", "echo 0 >/proc/sys/net/ipv4/ip_forward").ok();
            host.ip("link add up0 type veth peer name eth0 netns " + beyond);
            host.ip("address add 192.0.2.1/24 dev up0");
            beyond.ip("address add 192.0.2.2/24 dev eth0");
            host.ip("link set up0 up");
            beyond.ip("link set eth0 up");
            List<String> ping = Shell.words("-- ping -c 1 -W 1 192.0.2.2");

            assertThat(host.run(Shell.LAUNCHER, "shell", ping).status()).isOne();
            host.run(Shell.LAUNCHER, "shell", "--nat", ping).ok();
            assertThat(natState()).isEqualTo("0\n");
            try (Running killed = Running.start(host.exec(), Shell.LAUNCHER, Shell.words("shell --nat -- sleep 5"))
                    .awaitText("ready")) {
                assertThat(natState()).contains("masquerade");
                killed.signal("KILL");
                Shell.await("the rules to go", () -> natState().equals("0\n"));
            }
        }
    }

    @Test
    void doctorGivesTheFixForWhatIsMissing() {
        Shell.Result powerless = Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "doctor");

        assertThat(Shell.fadewire("doctor").ok()).contains("ok       privileges", "ok       the TUN device");
        assertThat(powerless.out()).contains("missing  privileges", "Fix: run Fadewire with sudo");
        assertThat(powerless.status()).isOne();
        Shell.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "shell").assertRefused("sudo");
    }

    private String natState() {
        return host.run("sh", "-c", "nft list ruleset; cat /proc/sys/net/ipv4/ip_forward")
                .ok();
    }
}
