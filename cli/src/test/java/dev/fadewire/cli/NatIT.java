package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code shell --nat} on a host that is set up as a laptop or a Docker host is, with a server beyond it. */
class NatIT {
    private static final String PINGS = "ping -c 1 -W 2 192.0.2.2 && ping -c 1 -W 2 2001:db8::2";

    @TempDir
    Path directory;

    private Host host;
    private Host server;

    @BeforeEach
    void wireHosts() {
        Needs.program("ping", "nft", "sysctl", "iptables-nft", "dnsmasq");
        host = new Host();
        server = new Host();
        host.run(
                        Shell.words(
                                "sysctl -qw net.ipv4.ip_forward=0 net.ipv4.conf.all.accept_redirects=0 net.ipv6.conf.default.accept_dad=0"))
                .ok();
        server.run(Shell.words("sysctl -qw net.ipv6.conf.default.accept_dad=0")).ok();
        host.cable("eth0", server, "eth0");
        for (Host each : List.of(host, server)) {
            int number = each.equals(host) ? 1 : 2;
            each.ip("link set lo up");
            each.ip("address add 192.0.2." + number + "/24 dev eth0");
            each.ip("address add 2001:db8::" + number + "/64 dev eth0 nodad");
        }
    }

    @AfterEach
    void removeHosts() {
        Stream.of(host, server).filter(Objects::nonNull).forEach(Host::close);
    }

    @Test
    void itIsOptInAndLeavesEverySettingAndLearntRouterAsItWas() {
        host.cable("eth1", host, "eth2");
        host.run(Shell.words("sysctl -qw net.ipv4.conf.eth1.forwarding=1 net.ipv6.conf.eth1.forwarding=1"))
                .ok();
        advertiseRouter();
        String before = state();

        assertThat(host.run(Shell.LAUNCHER, Shell.words("shell -- ping -c 1 -W 1 192.0.2.2"))
                        .status())
                .isOne();
        assertThat(shell(PINGS).err()).doesNotContain("note", "warning");
        assertThat(state()).isEqualTo(before).contains("proto ra");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "iptables-nft -P FORWARD DROP; ip6tables-nft -A FORWARD -j REJECT",
                "iptables-legacy -P FORWARD DROP",
                "nft 'table inet own { chain zone { reject; }; chain on { type filter hook forward priority 10; jump zone; }; }'"
            })
    void aFirewallThatDropsLetsItThroughUntilItEnds(String firewall) {
        host.run("sh", "-c", firewall).ok();
        String before = state();

        assertThat(shell(PINGS).err()).contains("note: the firewall's chain");
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void itsRulesGoEvenIfIptablesHasRewrittenTheirTable() {
        host.run(Shell.words("iptables-nft -P FORWARD DROP")).ok();
        try (Running shell = start()) {
            host.run("sh", "-ec", "iptables-nft-save -t filter | iptables-nft-restore")
                    .ok();
            shell.stop();
        }
        assertThat(state()).doesNotContain("fwsh");
    }

    @Test
    void itForwardsForNobodyElseAndOneShellsEndLeavesTheOtherAlone() {
        try (Host other = new Host()) {
            host.cable("eth1", other, "eth0");
            host.ip("address add 198.51.100.1/24 dev eth1");
            other.ip("address add 198.51.100.2/24 dev eth0");
            other.ip("route add default via 198.51.100.1");
            server.ip("route add default via 192.0.2.1");
            String before = state();
            Path flag = directory.resolve("first has ended");
            try (Running first = start();
                    Running second = Running.start(
                                    host.exec(),
                                    Shell.LAUNCHER,
                                    Shell.words("shell --nat -- sh -c"),
                                    "until [ -e \"$0\" ]; do sleep 0.1; done; " + PINGS,
                                    flag)
                            .awaitText("ready")) {
                assertThat(other.run(Shell.words("ping -c 1 -W 1 192.0.2.2")).status())
                        .isOne();
                first.stop();
                Shell.run("touch", flag).ok();
                second.await().ok();
            }
            assertThat(state()).isEqualTo(before);
        }
    }

    @Test
    void afterSigkillItIsUndoneAtOnceOrElseByTheNextShell() {
        host.run(Shell.words("iptables-nft -P FORWARD DROP")).ok();
        String before = state();
        try (Running killed = start()) {
            assertThat(state()).contains("masquerade");
            List<ProcessHandle> children =
                    ProcessHandle.of(killed.pid()).orElseThrow().descendants().toList();
            killed.signal("KILL");
            Shell.await("the rules to go", () -> state().equals(before));
            children.forEach(ProcessHandle::destroyForcibly);
        }

        try (Running killed = start()) {
            killed.signal("STOP");
            ProcessHandle.of(killed.pid()).orElseThrow().descendants().forEach(ProcessHandle::destroyForcibly);
        }
        assertThat(state()).contains("masquerade");
        host.run(Shell.LAUNCHER, "shell", "--", "true").ok();
        assertThat(state()).isEqualTo(before);
    }

    /** The long answer does not fit a datagram, so the resolver asks again over TCP. */
    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.53", "::1"})
    void aNameServerOnLoopbackAnswersAcrossTheLinkAndPastTheFirewall(String stub) throws IOException {
        host.run(
                        "nft",
                        "table inet own { chain in { type filter hook input priority 0; policy drop; iif lo accept; }; }")
                .ok();
        Path configuration = Files.writeString(
                directory.resolve("resolv.conf"), "nameserver 127.0.0.9\nnameserver " + stub + " # a stub\n");
        List<String> records = IntStream.range(0, 100)
                .mapToObj(i -> "--host-record=long.example.test,203.0.113." + i)
                .toList();
        try (Running dnsmasq = Running.start(
                host.exec(),
                Shell.words(
                        "dnsmasq -d --conf-file=/dev/null --no-resolv --no-hosts -z --host-record=www.example.test,203.0.113.7 -a "
                                + stub),
                records)) {
            dnsmasq.awaitText("started");
            Shell.Result result = host.run(
                    "sh",
                    "-ec",
                    "mount --bind \"$0\" /etc/resolv.conf; exec \"$@\"",
                    configuration,
                    Shell.LAUNCHER,
                    Shell.words("shell --nat -- getent ahostsv4 www.example.test long.example.test"));

            assertThat(result.ok().lines().filter(line -> line.contains("STREAM")))
                    .hasSize(101);
            assertThat(result.err()).containsPattern("delivered +[1-9]");
        }
    }

    private Shell.Result shell(String command) {
        Shell.Result result = host.run(Shell.LAUNCHER, Shell.words("shell --nat -- sh -c"), command);
        result.ok();
        return result;
    }

    private Running start() {
        return Running.start(
                        host.exec(), Shell.LAUNCHER, Shell.words("shell --nat -- sh -c"), "echo inside; exec sleep 60")
                .awaitText("inside");
    }

    private void advertiseRouter() {
        try (Running router = Running.start(
                server.exec(),
                Shell.words(
                        "dnsmasq -d --conf-file=/dev/null -p 0 -l /dev/null --enable-ra --dhcp-range=2001:db8::,ra-only"))) {
            router.awaitText("router advertisement");
            Shell.await("a router", () -> host.ip("-6 route").contains("default"));
        }
    }

    private String state() {
        return host.run(
                        "sh",
                        "-c",
                        "nft -s list ruleset; grep -q . /proc/net/ip_tables_names && iptables-legacy -S; ip -6 route show default | cut -d ' ' -f 1-7;"
                                + "sysctl -a --pattern '^net.ipv[46].(conf|ip_forward)' 2>/dev/null")
                .ok();
    }
}
