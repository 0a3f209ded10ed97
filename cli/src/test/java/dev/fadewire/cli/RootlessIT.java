package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An ordinary user, on a host of the test's own that has its own /dev/net/tun and a server beyond it. */
class RootlessIT {
    private static final int USER = 4242;

    /** The user may not be able to reach the checkout, so it is mounted where the test's files are. */
    private static final String SET_UP = """
            mount -t tmpfs none /dev/net && mknod -m "$1" /dev/net/tun c 10 200
            mount --bind "$2" checkout && mount --bind resolv.conf /etc/resolv.conf
            export HOME="$PWD" FADEWIRE_RUN_DIR="$PWD/run" FADEWIRE="$PWD/checkout/fadewire"
            shift 2 && exec setpriv --reuid="$0" --regid="$0" --clear-groups "$@"
            """;

    @TempDir
    Path home;

    private Host host;
    private Host server;

    @BeforeEach
    void wireHosts() throws IOException {
        Needs.program("ping", "socat", "dnsmasq", "curl", "sysctl");
        host = new Host();
        server = new Host();
        host.cable("eth0", server, "eth0");
        for (Host each : List.of(host, server)) {
            int number = each.equals(host) ? 1 : 2;
            each.ip("link set lo up");
            each.ip("address add 192.0.2." + number + "/24 dev eth0");
            each.ip("address add 2001:db8::" + number + "/64 dev eth0 nodad");
        }
        Files.setAttribute(home, "unix:uid", USER);
        Files.createDirectory(home.resolve("checkout"));
        Files.writeString(home.resolve("resolv.conf"), "nameserver 127.0.0.53\n");
        Needs.require(
                Shell.run(asUser("666"), Shell.words("unshare --user --map-current-user true"))
                                .status()
                        == 0,
                "this system forbids user namespaces");
    }

    @AfterEach
    void removeHosts() {
        Stream.of(host, server).filter(Objects::nonNull).forEach(Host::close);
    }

    @Test
    void theCommandIsTheUsersAndReachesOnlyTheHostOverALossyLink() throws IOException {
        byte[] bytes = new byte[1 << 20];
        new Random(1).nextBytes(bytes);
        Path sent = Files.write(home.resolve("sent"), bytes);
        try (Running echo = echo(host, "TCP6-LISTEN");
                Running beyond = echo(server, "TCP6-LISTEN")) {
            Shell.Result result = shell("--delay 1ms --channel loss:p=1% --seed 1 --summary summary.json", """
                    echo $(id -u) $(grep CapEff /proc/self/status) $(ls /sys/class/net)
                    socat -t 30 - TCP:$FADEWIRE_PEER:7000 <sent >back
                    socat - TCP:192.0.2.2:7000,connect-timeout=0.3
                    socat - TCP:[$FADEWIRE_PEER6]:7001
                    exit 42
                    """);

            assertThat(result.out()).isEqualTo(USER + " CapEff: 0000000000000000 fadewire0 lo\n");
            assertThat(result.err()).contains("timed out", "Connection refused").doesNotContain("warning");
            assertThat(result.status()).isEqualTo(42);
            assertThat(echo.err()).contains("accepting");
            assertThat(beyond.err()).doesNotContain("accepting");
        }
        assertThat(Files.mismatch(sent, home.resolve("back"))).isEqualTo(-1);
        assertThat(Frames.summary(home.resolve("summary.json")).get("received").asInt())
                .isGreaterThan(2 * bytes.length / 1500);
        assertThat(Stream.of("back", "summary.json"))
                .allSatisfy(name -> assertThat(Files.getAttribute(home.resolve(name), "unix:uid"))
                        .isEqualTo(USER));
    }

    @Test
    void natCarriesTcpUdpPingsAndNamesEvenFromANestedShell() throws IOException {
        host.run("sysctl", "-qw", "net.ipv4.ping_group_range=0 2147483647").ok();
        Files.writeString(home.resolve("inner.sh"), """
                for address in 192.0.2.2 [2001:db8::2]; do
                    echo tcp | socat -t 5 - TCP:$address:7000
                    echo udp | socat -t 5 - UDP:$address:7000,readbytes=4
                done
                ping -c 1 -W 5 192.0.2.2 | grep -o '1 received'
                ping -c 1 -W 5 2001:db8::2 | grep -o '1 received'
                ping -c 1 -W 0.3 192.0.2.3 | grep -o '0 received'
                echo udp | socat -t 5 - UDP:192.0.2.2:7001 2>&1 | grep -o refused
                getent ahostsv4 www.example.test | grep -om 1 '^[0-9.]*'
                """);
        try (Running tcp = echo(server, "TCP6-LISTEN");
                Running udp = echo(server, "UDP6-RECVFROM");
                Running names = Running.start(
                        host.exec(),
                        Shell.words("dnsmasq -d --conf-file=/dev/null --no-resolv --no-hosts -z -a 127.0.0.53"),
                        "--host-record=www.example.test,203.0.113.7")) {
            names.awaitText("started");
            Shell.Result result = shell("--nat", "\"$FADEWIRE\" shell --nat -- sh inner.sh");

            assertThat(result.ok().lines())
                    .containsExactly(
                            "tcp",
                            "udp",
                            "tcp",
                            "udp",
                            "1 received",
                            "1 received",
                            "0 received",
                            "refused",
                            "203.0.113.7");
            assertThat(result.err()).doesNotContain("warning");
            assertThat(tcp.err() + udp.err()).contains("c000:0201");
        }
    }

    @Test
    void theHostControlsItAndNothingOutlivesSigkill() {
        try (Running shell = Running.start(
                asUser("666"),
                Shell.words("checkout/fadewire shell --nat --web 8000 --delay 7ms -- sh -c"),
                "echo inside; exec sleep 60")) {
            shell.awaitText("inside");
            assertThat(host.run("curl", "-sS", "--noproxy", "*", "http://127.0.0.1:8000/metrics")
                            .ok())
                    .contains("fadewire_");
            assertThat(Shell.run(asUser("666"), Shell.words("checkout/fadewire ctl show"))
                            .ok())
                    .contains("7ms");
            List<ProcessHandle> children =
                    ProcessHandle.of(shell.pid()).orElseThrow().descendants().toList();
            try {
                assertThat(children).as("only the command").hasSize(1);
                shell.signal("KILL");
                Shell.await(
                        "the link to go",
                        () -> !Shell.run("cat", "/proc/" + children.get(0).pid() + "/net/dev")
                                .ok()
                                .contains("fadewire0"));
                Shell.await(
                        "its ports to close",
                        () -> host.run("ss", "-Htuln").ok().isEmpty());
            } finally {
                children.forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    @Test
    void theDemoHasRealHosts() {
        try (Running demo = Running.start(asUser("666"), "checkout/fadewire", "demo")) {
            assertThat(demo.awaitText("Ping:").stop().ok()).contains("each in a network namespace of its own");
        }
    }

    /** The limit is set in a user namespace of the test's own. */
    @Test
    void whatIsInTheWayIsNamedWithItsFix() {
        Shell.run(asUser("600"), "checkout/fadewire", "shell")
                .assertRefused("closed to this user", "chmod 666 /dev/net/tun");

        Shell.Result doctor = Shell.run(
                asUser("666"),
                Shell.words("unshare --user --map-current-user --keep-caps sh -ec"),
                "echo 0 >/proc/sys/user/max_user_namespaces; exec setpriv --ambient-caps=-all checkout/fadewire doctor");
        assertThat(doctor.out()).contains("user.max_user_namespaces is 0. Fix: sudo sysctl user.max_user_namespaces=");
        assertThat(doctor.status()).isOne();
    }

    private Shell.Result shell(String options, String script) {
        return Shell.run(asUser("666"), Shell.words("checkout/fadewire shell " + options + " -- sh -c"), script);
    }

    private List<Object> asUser(String modeOfTun) {
        return List.of(host.exec(), "env", "-C", home, "sh", "-ec", SET_UP, USER, modeOfTun, Shell.ROOT);
    }

    private static Running echo(Host where, String kind) {
        return Running.start(where.exec(), Shell.words("socat -d -d -t 30 " + kind + ":7000,fork,ipv6only=0 EXEC:cat"))
                .awaitText(kind.startsWith("TCP") ? "listening" : "receiving");
    }
}
