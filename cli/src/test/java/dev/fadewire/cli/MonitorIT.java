package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fadewire.cli.support.Frames;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Peer;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scapy sends and tshark listens, on radiotap interfaces that need no wireless driver. */
class MonitorIT {
    private static final String PYTHON = "/usr/bin/python3";

    /** A beacon at 1 Mbit/s, bytes that are no frame, and a long data frame at 6 Mbit/s. */
    private static final String SEND = """
            import socket, sys
            from scapy.layers.dot11 import RadioTap, Dot11, Dot11Beacon, Dot11Elt
            from scapy.layers.l2 import LLC, SNAP
            from scapy.sendrecv import sendp
            me, everyone = "02:00:00:00:00:01", "ff:ff:ff:ff:ff:ff"
            beacon = RadioTap(present="Rate", Rate=1) / Dot11(addr1=everyone, addr2=me, addr3=me) / Dot11Beacon() / Dot11Elt(ID=0, info="fade")
            data = RadioTap(present="Rate", Rate=6) / Dot11(type=2, addr1=everyone, addr2=me) / LLC() / SNAP(code=0x88b5) / (b"x" * 2000)
            sendp([beacon, b"\\xff" * 30, data], iface=sys.argv[1], verbose=False)
            """;

    @TempDir
    Path directory;

    @BeforeEach
    void needsScapy() {
        Needs.program("tshark");
        Needs.require(
                Files.exists(Path.of(PYTHON))
                        && Shell.run(PYTHON, "-c", "import scapy").status() == 0,
                "python3-scapy is not installed; scripts/test installs it");
    }

    @Test
    void virtualInterfacesCarryScapysFramesAtTheirOwnRates() throws IOException {
        try (Host host = new Host();
                Running link = Running.fadewire(
                        "link",
                        "monitor:mon0@" + host,
                        "monitor:mon1@" + host,
                        "--channel",
                        "dot11g:rate=54,snr=8dB",
                        "--summary",
                        summary());
                Running tshark = Running.start(
                        host.exec(),
                        Shell.words("tshark -n -i mon1 -c 2 -T fields -e wlan.fc.type_subtype -e radiotap.datarate"))) {
            tshark.awaitText("Capture started");
            host.run(PYTHON, "-c", SEND, "mon0").ok();

            assertThat(tshark.await().ok().lines()).containsExactly("0x0008\t1", "0x0020\t6");
            link.stop().ok();
            assertThat(host.ip("link")).doesNotContain("mon");
        }
        assertThat(Frames.summary(summary()).at("/lost/malformed").asInt()).isOne();
        assertThat(Frames.summary(summary()).get("received").asInt()).isEqualTo(3);
    }

    /** A second emulator plays the radio: it owns the interface, and passes its frames to and from a socket. */
    @Test
    void anExistingInterfaceIsReadAndInjectedIntoWithoutRecapture() throws IOException {
        byte[] plain = frame(Radiotap.builder(), 1);
        byte[] report = frame(Radiotap.builder().set(RadiotapField.TX_FLAGS, 0), 2);
        byte[] other = Frames.join(
                Radiotap.builder().toBytes(), Dot11Frame.builder(FrameKind.ACK).toBytes());
        try (Host host = new Host();
                Peer air = new Peer();
                Peer user = new Peer();
                Running radio = Running.fadewire("link", "monitor:wlan0@" + host, air.endpoint() + ",frames=radiotap");
                Running link = Running.fadewire(
                        "link",
                        "monitor:wlan0@" + host,
                        user.endpoint() + ",frames=radiotap",
                        "--summary",
                        summary())) {
            user.aimAt(link, 0).send(plain);
            assertThat(air.aimAt(radio, 0).receive()).isEqualTo(plain);
            air.send(report);
            air.send(other);

            assertThat(user.receive()).isEqualTo(other);
            link.stop().ok();
            assertThat(Frames.summary(summary()).get("received").asInt()).isEqualTo(2);
            assertThat(host.ip("link show wlan0")).contains("UP");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFilterPicksTheFramesForAnEthernetEnd(boolean exists) throws IOException {
        try (Host host = new Host();
                Peer user = new Peer();
                Running radio = Running.fadewire("link", "monitor:" + (exists ? "mon0@" : "other@") + host, "udp:0");
                Running link = Running.fadewire(
                        "link",
                        "monitor:mon0@" + host + ",filter=type data",
                        user.endpoint(),
                        "--summary",
                        summary())) {
            host.run(PYTHON, "-c", SEND, "mon0").ok();

            assertThat(user.receive())
                    .hasSize(2014)
                    .startsWith(HexFormat.of().parseHex("ffffffffffff02000000000188b578"));
            link.stop().ok();
            radio.stop().ok();
        }
        assertThat(Frames.summary(summary()).get("received").asInt()).isOne();
    }

    @Test
    void refusesWhatCannotWork() {
        try (Host host = new Host()) {
            Shell.fadewire("link", "monitor:lo@" + host, "udp:0").assertRefused("not in monitor mode", "iw dev lo");
            Shell.fadewire("link", "monitor:m@" + host + ",filter=type fog", "udp:0")
                    .assertRefused("filter", "tcpdump");
            Shell.fadewire("link", "monitor:m@" + host, "monitor:m@" + host).assertRefused("both ends");
            Shell.fadewire("link", "monitor:m@" + host, "udp:0", "--capture", "monitor:m@" + host)
                    .assertRefused("in use");

            assertThat(host.ip("-o link")).hasLineCount(1);
        }
    }

    private Path summary() {
        return directory.resolve("summary.json");
    }

    private static byte[] frame(RadiotapBuilder header, int sequence) {
        return Frames.join(
                header.toBytes(),
                Dot11Frame.builder(FrameKind.DATA)
                        .sequence(sequence)
                        .body(UTF_8.encode("mine"))
                        .toBytes());
    }
}
