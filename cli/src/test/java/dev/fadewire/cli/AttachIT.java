package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code attach} on real interfaces. Where a test takes {@code tcx}, false makes it use nftables, as on Linux before 6.6. */
@Execution(ExecutionMode.CONCURRENT)
class AttachIT {
    private static final int PINGS = 5;

    @TempDir
    Path directory;

    private Host near;
    private Host far;

    @BeforeEach
    void cable() {
        Needs.program("ping", "socat", "nft", "tc");
        near = new Host();
        far = new Host();
        near.cable("eth0", far, "eth0");
        near.ip("link set lo up");
        near.ip("address add 192.0.2.1/24 dev eth0");
        far.ip("address add 192.0.2.2/24 dev eth0");
    }

    @AfterEach
    void remove() {
        near.close();
        far.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itImpairsBothDirectionsAndFailsOpen(boolean tcx) throws IOException {
        near.run(Shell.words("tc qdisc add dev eth0 root handle 1: htb default 1"))
                .ok();
        String before = state();
        try (Running run = attach(
                tcx, "eth0@" + near, "--forward-delay 30ms --reverse-delay 20ms --channel loss:p=0.2% --filter ip")) {
            assertThat(leastRoundTripMillis("192.0.2.2")).isGreaterThanOrEqualTo(50);
            near.transferTo(far, "192.0.2.2", 1 << 20, directory);
            far.transferTo(near, "192.0.2.1", 1 << 20, directory);
            assertThat(near.run(Shell.words("tc qdisc show dev eth0")).ok())
                    .containsOnlyOnce("qdisc")
                    .contains("htb");
            Shell.fadewire("attach", "eth0@/run/netns/" + near).assertRefused("already attached");
            Shell.fadewire("ctl", "set", "--pid", run.pid(), "--outage", "on").ok();
            assertThat(near.run(Shell.words("ping -c 2 -i 0.1 -W 0.3 192.0.2.2"))
                            .out())
                    .contains(" 0 received");
            run.signal("KILL");
            run.await();
            assertThat(run.err()).doesNotContain("warning");
        }

        near.run(Shell.words("ping -c 1 192.0.2.2")).ok();
        assertThat(state()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theHostsFirewallSeesEachFrameOnceAndItsQdiscTheFramesPriority(boolean tcx) throws IOException {
        near.run("sh", "-ec", """
    tc qdisc add dev eth0 root handle 1: htb default 1
    tc class add dev eth0 classid 1:1 htb rate 1gbit
    tc class add dev eth0 classid 1:2 htb rate 1gbit
    nft -f - <<END
    table netdev own {
        chain in { type filter hook ingress device eth0 priority 0; ip protocol icmp counter; ip length 300 drop; }
        chain out { type filter hook egress device eth0 priority 0; ip protocol icmp counter; }
    }
    table ip own {
        chain out { type filter hook output priority 0; meta l4proto { icmp, tcp } meta priority set 1:2 meta mark set 7; }
    }
    END
    """).ok();
        try (Running run = attach(tcx, "eth0@" + near, "--delay 1ms --filter icmp")) {
            assertThat(near.run(Shell.words("ping -c 5 -i 0.02 192.0.2.2")).ok())
                    .contains(" 5 received");
            assertThat(near.run(Shell.words("nft list table netdev own")).ok().split("packets 5 ", -1))
                    .hasSize(3);
            assertThat(near.run(Shell.words("tc -s class show dev eth0 classid 1:2"))
                            .ok())
                    .contains("Sent 490 bytes 5 pkt");
            assertThat(near.run(Shell.words("ping -c 1 -s 272 -W 0.3 192.0.2.2"))
                            .out())
                    .contains(" 0 received");
            near.transferTo(far, "192.0.2.2", 8 << 20, directory);
            assertThat(run.stop().err()).doesNotContain("warning");
        }
        assertThat(impaired()).containsExactly(6, 6);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onLoopbackEachPacketIsImpairedOnceAndKeepsItsMark(boolean tcx) throws IOException {
        near.run(
                        "nft",
                        "table inet own { chain in { type filter hook input priority 0; meta mark 0x7654abcd counter; }; }")
                .ok();
        try (Running run = attach(tcx, "lo@" + near, "--forward-delay 15ms --reverse-outage on --filter !tcp")) {
            for (String address : List.of("127.0.0.1", "192.0.2.1", "::1")) {
                assertThat(leastRoundTripMillis(address)).as(address).isGreaterThanOrEqualTo(30);
            }
            near.run(Shell.words("ping -c 3 -i 0.02 -m " + 0x7654abcd + " 127.0.0.1"))
                    .ok();
            assertThat(near.run(Shell.words("nft list ruleset")).ok()).contains("packets 3 ");
            near.ip("address add fe80::9/64 dev eth0 nodad");
            assertThat(near.run(Shell.words("ping -c 1 fe80::9%eth0")).ok()).contains(" 1 received");
            near.transferTo(near, "127.0.0.1", 4 << 20, directory);
            assertThat(run.stop().err()).contains("link-local").doesNotContain("warning");
        }
        assertThat(impaired()).containsExactly(2 * (3 * PINGS + 3), 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterfaceWithoutEthernetHeadersCountsItsPacketsAlone(boolean tcx) throws IOException {
        String tunnel =
                "socat -d -d UDP:192.0.2.%d:9000,sourceport=9000 TUN:198.51.100.%d/24,tun-name=vpn,iff-no-pi,up";
        near.withoutIpv6();
        far.withoutIpv6();
        try (Running nearEnd = Running.start(near.exec(), Shell.words(tunnel.formatted(2, 1)));
                Running farEnd = Running.start(far.exec(), Shell.words(tunnel.formatted(1, 2)))) {
            nearEnd.awaitText("starting data transfer");
            farEnd.awaitText("starting data transfer");
            try (Running run = attach(tcx, "vpn@" + near, "--delay 15ms --filter icmp")) {
                assertThat(leastRoundTripMillis("198.51.100.2")).isGreaterThanOrEqualTo(30);
                assertThat(Shell.fadewire("ctl", "show", "--pid", run.pid(), "--json")
                                .ok())
                        .contains("\"delivered_bytes\" : " + PINGS * 84 + ",");
                near.run(Shell.words("ping -c 1 -m 5 198.51.100.2")).ok();
                near.transferTo(far, "198.51.100.2", 1 << 20, directory);
                assertThat(run.stop().err()).doesNotContain("warning");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBridgeAndItsPortCanBothBeAttached(boolean tcx) throws IOException {
        near.ip("address flush dev eth0");
        near.bridge("br0", "eth0");
        near.ip("address add 192.0.2.1/24 dev br0");
        Path scenario = Files.writeString(
                directory.resolve("both.yaml"),
                "filter: icmp\nlinks: {bridge: {attach: br0@%s, delay: 15ms}, port: {attach: eth0@%<s, delay: 20ms}}"
                        .formatted(near));
        try (Running run = start(tcx, "run", scenario)) {
            assertThat(leastRoundTripMillis("192.0.2.2")).isGreaterThanOrEqualTo(70);
            assertThat(run.stop().err()).doesNotContain("warning");
        }
        assertThat(impaired()).hasSize(4).containsOnly(PINGS);
    }

    @Test
    void linksOfOneInterfaceShareItsFramesOutByTheirFilters() throws IOException {
        for (int host = 3; host <= 4; host++) {
            far.ip("address add 192.0.2." + host + "/24 dev eth0");
        }
        Path scenario = Files.writeString(directory.resolve("paths.yaml"), """
    links:
      first: {attach: eth0@%s, filter: icmp and host 192.0.2.2, delay: 10ms}
      second: {attach: eth0@%<s, filter: icmp and (host 192.0.2.2 or 192.0.2.3), delay: 25ms}
    """.formatted(near));
        Path recording = directory.resolve("recording.yaml");
        try (Running run = start(true, "run", scenario, "--record", recording)) {
            assertThat(leastRoundTripMillis("192.0.2.2")).isGreaterThanOrEqualTo(20);
            assertThat(leastRoundTripMillis("192.0.2.3")).isGreaterThanOrEqualTo(50);
            near.run(Shell.words("ping -c 1 192.0.2.4")).ok();
            near.run(Shell.words("ping -c 1 -s 4000 192.0.2.2")).ok();
            run.stop().ok();
        }

        assertThat(impaired()).containsExactly(PINGS + 3, PINGS + 3, PINGS, PINGS);
        assertThat(Shell.fadewire("run", "--check", recording).ok()).contains("attach: eth0@" + near);
    }

    /** The engine is a stand-in that names a process, since this kernel need not run containers. */
    @ParameterizedTest
    @ValueSource(strings = {"attach eth0@docker:web", "link tap:air@podman:web udp:0"})
    void aLinkFollowsAContainerThatRestarts(String command) throws IOException {
        Path pid = directory.resolve("pid");
        for (String engine : List.of("docker", "podman")) {
            Files.writeString(directory.resolve(engine), "#!/bin/sh\necho pid=$(cat '" + pid + "')\n")
                    .toFile()
                    .setExecutable(true);
        }
        try (Running first = container(pid);
                Running run = Running.start(
                                "env",
                                "PATH=" + directory + ":" + System.getenv("PATH"),
                                Shell.LAUNCHER,
                                Shell.words(command + " --delay 15ms"))
                        .awaitText("ready ")) {
            Files.writeString(pid, "0");
            first.stop();
            run.awaitText("has stopped with its container");
            try (Running second = container(pid)) {
                List<String> inside = List.of("nsenter", "--net=/proc/" + second.pid() + "/ns/net");
                if (command.startsWith("attach")) {
                    run.awaitText("is impaired again");
                    assertThat(leastRoundTripMillis(inside, "203.0.113.2")).isGreaterThanOrEqualTo(30);
                } else {
                    Shell.await(
                            "the new TAP",
                            () -> Shell.run(inside, Shell.words("ip link show air"))
                                            .status()
                                    == 0);
                }
            }
        }
    }

    @Test
    void theCallersSshConnectionIsWarnedOfUnlessTheFilterSparesIt() {
        List<String> overSsh = List.of(
                "env",
                "SSH_CONNECTION=192.0.2.2 50000 192.0.2.1 2222",
                "sh",
                "-c",
                "env -u SSH_CONNECTION \"$@\"; :",
                "sudo",
                Shell.LAUNCHER,
                "attach",
                "--duration",
                "1ms");

        assertThat(near.run(overSsh, "eth0").err())
                .containsSubsequence("your SSH connection", "'not tcp port 2222'", "ready ");
        assertThat(near.run(overSsh, "eth0", "--filter", "not tcp port 2222").err())
                .contains("ready ")
                .doesNotContain("SSH");
        assertThat(near.run(overSsh, "lo").err()).contains("ready ").doesNotContain("SSH");
    }

    @Test
    void badInputIsRefusedWithTheHostUntouched() throws IOException {
        String before = state();

        Shell.fadewire("attach", "eht0@" + near).assertRefused("Did you mean 'eth0'?");
        Shell.fadewire("attach", "eth0@if7").assertRefused("no part of the name");
        Shell.fadewire("attach", "eth0@/proc/self/ns/uts").assertRefused("not a network namespace");
        Shell.fadewire("attach", "eth0@" + directory).assertRefused("not a network namespace");
        Shell.fadewire("attach", "eth0@pid:2000000000").assertRefused("no process 2000000000");
        Shell.fadewire("attach", "eth0@docker:--help").assertRefused("cannot name a container");
        Shell.fadewire("attach", "eth0@" + near, "--capture", directory.resolve("absent/air.pcapng"))
                .assertRefused("cannot write");
        Shell.fadewire(
                        "run",
                        Files.writeString(
                                directory.resolve("s.yaml"), "links: {x: {attach: eth0@" + near + ", a: 'udp:0'}}"))
                .assertRefused("s.yaml:1", "in place of a and b");
        assertThat(state()).isEqualTo(before);
    }

    /** A process in a namespace of its own, whose eth0 leads to the far host. Its ID goes into the file. */
    private Running container(Path pid) throws IOException {
        Running process = Running.start(Shell.words("unshare --net sh -c"), "echo started; exec sleep 600")
                .awaitText("started");
        far.run(Shell.words("ip link delete box"));
        far.ip("link add box up type veth peer name eth0 netns " + process.pid());
        far.ip("address add 203.0.113.2/24 dev box");
        Shell.run(
                        "nsenter",
                        "--net=/proc/" + process.pid() + "/ns/net",
                        "sh",
                        "-c",
                        "ip address add 203.0.113.1/24 dev eth0 && ip link set eth0 up")
                .ok();
        Files.writeString(pid, Long.toString(process.pid()));
        return process;
    }

    private Running attach(boolean tcx, String name, String options) {
        return start(tcx, "attach", name, "--seed", 1, Shell.words(options));
    }

    private Running start(boolean tcx, Object... arguments) {
        return Running.start(
                        "env",
                        "FADEWIRE_JAVA_OPTS=-XX:TieredStopAtLevel=1 -Dfadewire.tcx=" + tcx,
                        Shell.LAUNCHER,
                        Arrays.asList(arguments),
                        "--summary",
                        directory.resolve("summary.json"))
                .awaitText("ready ");
    }

    private double leastRoundTripMillis(String address) {
        return leastRoundTripMillis(near.exec(), address);
    }

    private static double leastRoundTripMillis(List<String> where, String address) {
        String out = Shell.run(where, Shell.words("ping -q -i 0.03 -c " + PINGS), address)
                .ok();
        Matcher least = Pattern.compile("= ([\\d.]+)/").matcher(out);
        assertThat(least.find()).as(out).isTrue();
        return Double.parseDouble(least.group(1));
    }

    /** The frames that each direction of each link has taken. Unlike a round trip, that shows on a busy machine how often. */
    private List<Integer> impaired() throws IOException {
        List<Integer> frames = new ArrayList<>();
        for (JsonNode link : Frames.json(directory.resolve("summary.json")).path("links")) {
            for (String direction : List.of("forward", "reverse")) {
                frames.add(link.path(direction).path("received").asInt()
                        - link.path(direction).path("spared").asInt());
            }
        }
        return frames;
    }

    private String state() {
        return near.run(
                        "sh",
                        "-c",
                        "ip -br link; ip -4 address; ip route; tc qdisc | cut -d ' ' -f 1-6; nft list ruleset")
                .ok();
    }
}
