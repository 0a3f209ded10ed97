package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real kernels talk through real TAPs. */
class TapLinkIT {
    @TempDir
    Path directory;

    private Host a;
    private Host b;

    @BeforeEach
    void makeHosts() {
        Needs.program("ping", "socat");
        a = new Host();
        b = new Host();
    }

    @AfterEach
    void removeHosts() {
        Stream.of(a, b).filter(Objects::nonNull).forEach(Host::close);
    }

    /** Load can only add to a round trip, so the least of many shows the delay itself. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void batchesOfShortFramesArriveWholeAndInOrderWithAndWithoutIoUring(boolean usesRing) {
        Needs.program("ping");
        try (Host near = new Host();
                Host far = new Host();
                Running link = Running.start(
                                "env",
                                "FADEWIRE_JAVA_OPTS=-Dfadewire.uring=" + usesRing,
                                Shell.LAUNCHER,
                                "link",
                                "tap:air@" + near + ",address=192.0.2.1/24",
                                "tap:air@" + far + ",address=192.0.2.2/24",
                                "--slot",
                                "5ms")
                        .awaitText("ready ")) {
            near.run(Shell.words("ping -c 1 -w 10 192.0.2.2")).ok();
            String replies = near.run(Shell.words("ping -c 1000 -l 100 -i 0.002 192.0.2.2"))
                    .ok();

            assertThat(Pattern.compile("icmp_seq=(\\d+)")
                            .matcher(replies)
                            .results()
                            .map(reply -> Integer.parseInt(reply.group(1))))
                    .containsExactlyElementsOf(
                            IntStream.rangeClosed(1, 1000).boxed().toList());
            assertThat(replies).doesNotContain("wrong data");
            link.stop().ok();
        }
    }

    @Test
    void pingSeesTheDelayOfEachDirection() {
        try (Running link = link("", "--delay 20ms --reverse-delay 30ms")) {
            String ping = a.run(Shell.words("ping -q -c 50 -i 0.02 192.0.2.2")).ok();

            assertThat(ping).contains("50 received");
            assertThat(Double.parseDouble(find("= ([\\d.]+)/", ping))).isBetween(50.0, 55.0);
            link.stop().ok();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2, 1})
    void pingSeesTheLoss(double loss) throws IOException {
        a.withoutIpv6();
        b.withoutIpv6();
        try (Running link = link("", "--forward-channel loss:p=" + loss, false)) {
            a.ip("neigh add 192.0.2.2 dev air lladdr 02:00:00:00:00:02");
            b.ip("link set air address 02:00:00:00:00:02");
            b.ip("neigh add 192.0.2.1 dev air lladdr "
                    + a.run("cat", "/sys/class/net/air/address").ok());
            String ping =
                    a.run(Shell.words("ping -q -c 400 -i 0.002 -W 1 192.0.2.2")).out();
            link.stop().ok();

            int unanswered = 400 - Integer.parseInt(find("(\\d+) received", ping));
            Frames.assertShare(unanswered, 400, loss);
            assertThat(summary().at("/lost/channel").asInt()).isEqualTo(unanswered);
        }
    }

    @ParameterizedTest
    @CsvSource({"on, 192.0.2.2", "on, [fd00::2]", "off, 192.0.2.2"})
    void tcpArrivesIntactAndEachSegmentMeetsTheSameLoss(String offload, String address) throws IOException {
        try (Running link = link(",offload=" + offload, "--forward-channel loss:p=1%")) {
            transfer(address, 30_000_000);
            long packets = a.statistic("air", "tx_packets");
            link.stop().ok();

            JsonNode forward = summary().at("/links/0/forward");
            long segments = forward.get("received").asLong();
            assertThat(segments).isGreaterThan(30_000_000 / 1448);
            Frames.assertShare(forward.at("/lost/channel").asLong(), segments, 0.01);
            assertThat(segments > 2 * packets)
                    .as("the kernel handed over super-frames")
                    .isEqualTo(offload.equals("on"));
        }
    }

    @Test
    void theKernelRejectsDamagedFramesByTheirChecksums() throws IOException {
        try (Running link = link("", "--channel ber:p=1e-7 --damaged deliver")) {
            transfer("192.0.2.2", 30_000_000);
            link.stop().ok();

            assertThat(summary().get("damaged").asInt()).isPositive();
            List<String> tcp =
                    b.run("grep", "^Tcp:", "/proc/net/snmp").ok().lines().toList();
            int checksumErrors = Shell.words(tcp.get(0)).indexOf("InCsumErrors");
            assertThat(Integer.parseInt(Shell.words(tcp.get(1)).get(checksumErrors)))
                    .isPositive();
        }
    }

    @Test
    void tsharkReadsTheAirViewOfRealTraffic() throws IOException {
        Path air = directory.resolve("air.pcapng");
        try (Running link = link("", "--channel dot11g:rate=54,snr=18.6dB --capture " + air)) {
            transfer("192.0.2.2", 1_000_000);
            transfer("[fd00::2]", 1_000_000);
            link.stop().ok();
        }

        JsonNode summary = summary();
        int lost = summary.at("/lost/channel").asInt();
        String intact = "radiotap.flags.badfcs == 0";
        assertThat(lost).isGreaterThan(10);
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 1 && frame.comment contains \"lost: \""))
                .isEqualTo(lost);
        assertThat(Tshark.count(air, "radiotap.flags.badfcs == 1 && wlan.fcs.status == 1"))
                .isZero();
        assertThat(Tshark.count(air, intact + " && wlan.fcs.status == 1 && llc"))
                .isEqualTo(summary.get("received").asInt() - lost);
        assertThat(Tshark.count(
                        air, intact + " && (_ws.malformed || ip.checksum.status == 0 || tcp.checksum.status == 0)"))
                .isZero();
        assertThat(Tshark.count(air, intact + " && tcp.checksum.status == 1 && frame.len < 1600"))
                .isGreaterThan(2_000_000 / 1448);
        assertThat(Set.copyOf(Tshark.fields(
                        air,
                        "frame",
                        "radiotap.datarate",
                        "radiotap.channel.freq",
                        "radiotap.txpower",
                        "radiotap.dbm_antsignal",
                        "radiotap.dbm_antnoise")))
                .containsExactly(List.of("54", "2412", "20", "-78", "-97"));
    }

    @Test
    void aTapKeepsWorkingAfterItIsMoved() throws IOException {
        try (Host home = new Host();
                Running link = Running.fadewire("link", "tap:left@" + home, "tap:right@" + home)) {
            home.ip("link set left netns " + a);
            home.ip("link set right netns " + b);
            a.ip("address add 192.0.2.1/24 dev left");
            b.ip("address add 192.0.2.2/24 dev right");
            a.ip("link set left up");
            b.ip("link set right up");

            transfer("192.0.2.2", 5_000_000);
            link.stop().ok();
            assertThat(a.ip("link") + b.ip("link")).doesNotContain("left", "right");
        }
    }

    @Test
    void aPersistentTapIsLeftAsItWasFound() {
        a.ip("tuntap add air mode tap");
        try (Running link = link("", "")) {
            a.run(Shell.words("ping -c 1 192.0.2.2")).ok();
            link.stop().ok();
        }

        assertThat(a.ip("address show air")).doesNotContain("192.0.2.1", ",UP");
    }

    @Test
    void framesThatTheKernelDropsAreCountedApart() throws IOException {
        try (Running link = link("", "")) {
            a.run(Shell.words("ping -c 1 192.0.2.2")).ok();
            a.ip("link set air txqueuelen 10");
            link.signal("STOP");
            a.run(Shell.words("ping -q -c 100 -l 100 -W 0.1 192.0.2.2"));
            link.signal("CONT");
            link.stop().ok();

            assertThat(summary().get("kernel_dropped").asInt()).isGreaterThanOrEqualTo(90);
            assertThat(summary().at("/lost/channel").asInt()).isZero();
        }
    }

    @Test
    void aDeletedTapIsReportedOnceAndTakenUpAgainWhenItIsBack() {
        try (Running link = link("", "")) {
            b.ip("link delete air");
            link.awaitText("was deleted");
            a.run(Shell.words("ping -c 1 -W 0.2 192.0.2.2"));
            b.ip("tuntap add air mode tap");
            a.run(Shell.words("ping -c 1 -i 0.2 -w 20 192.0.2.2")).ok();

            assertThat(link.stop().ok()).contains("not taken by the far end");
            assertThat(link.err()).containsOnlyOnce("was deleted");
        }
    }

    @Test
    void aRefusedLinkLeavesNoInterfaceAndTouchesNoFile() throws IOException {
        Path capture = Files.writeString(directory.resolve("air.pcapng"), "precious");

        Shell.fadewire("link", "tap:air@" + a, "tap:lo@" + b, "--capture", capture)
                .assertRefused("in use", "Choose another");
        Shell.fadewire("link", "tap:air@" + a, "tap:air@" + a, "--capture", capture)
                .assertRefused("in use");
        Shell.fadewire("link", "tap:air@" + a, "tap:air@nowhere").assertRefused("ip netns add nowhere");
        a.run("setpriv", "--bounding-set=-all", Shell.LAUNCHER, "link", "tap:air", "udp:0")
                .assertRefused("no permission", "sudo");

        assertThat(a.ip("link")).doesNotContain("air");
        assertThat(capture).hasContent("precious");
        assertThat(directory.toFile().list()).containsExactly("air.pcapng");
    }

    private Running link(String keys, String options) {
        return link(keys, options, true);
    }

    private Running link(String keys, String options, boolean ipv6) {
        return Running.fadewire(
                "link",
                "tap:air@" + a + ",address=192.0.2.1/24" + (ipv6 ? ",address=fd00::1/64" : "") + keys,
                "tap:air@" + b + ",address=192.0.2.2/24" + (ipv6 ? ",address=fd00::2/64" : "") + keys,
                Shell.words(options + " --seed 7 --summary " + directory.resolve("summary.json")));
    }

    private void transfer(String address, int length) throws IOException {
        a.transferTo(b, address, length, directory);
    }

    private JsonNode summary() throws IOException {
        return Frames.summary(directory.resolve("summary.json"));
    }

    private static String find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
