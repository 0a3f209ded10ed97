package dev.fadewire.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.emulator.Bpa;
import dev.fadewire.emulator.Channel;
import dev.fadewire.emulator.DataRate;
import dev.fadewire.emulator.LinkOptions;
import dev.fadewire.emulator.StationOptions;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypedApiTest {
    private static final LinkOptions PLAIN = LinkOptions.builder().build();

    @TempDir
    Path directory;

    @Test
    void typedOptionsGiveTheSameFramesAsTheirTexts() {
        LinkOptions typed = LinkOptions.builder()
                .rate(DataRate.ofMbit(5.5))
                .delay(Duration.ofNanos(1_500_001))
                .jitter(Duration.ofMillis(1))
                .queueFrames(300)
                .channel(Channel.gilbertElliott(Duration.ofMillis(20), Duration.ofMillis(5), 1e-7, 1e-3))
                .bpa(Bpa.ideal(0.1, 0.2))
                .deliverDamaged(true)
                .seed(7)
                .option("duplicate", "2%")
                .build();
        Map<String, String> texts = Map.of(
                "rate",
                "5500kbit",
                "delay",
                "1500001ns",
                "jitter",
                "1ms",
                "queue",
                "300",
                "channel",
                "gilbert-elliott:good=20ms,bad=5ms,ber-good=1e-7,ber-bad=0.1%",
                "bpa",
                "ideal:up=10%,down=20%",
                "damaged",
                "deliver",
                "seed",
                "7",
                "duplicate",
                "2%");

        assertThat(play(new VirtualLink(typed))).hasSizeBetween(200, 310).isEqualTo(play(new VirtualLink(texts)));
    }

    @Test
    void aWrongValueIsRefusedWhereItIsGiven() {
        assertThatThrownBy(() -> Channel.loss(1.5))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("out of range");
        assertThatThrownBy(() -> Channel.dot11g(DataRate.ofMbit(50), 20)).hasMessageContaining("no rate '50mbit'");
        assertThatThrownBy(() -> LinkOptions.builder().delay(Duration.ofMillis(-1)))
                .hasMessageContaining("delay: '-0.001s' is out of range");
        assertThatThrownBy(() -> LinkOptions.builder().option("dealy", "1ms"))
                .hasMessageContaining("Did you mean 'delay'?");
        assertThatThrownBy(() -> Scenario.builder()
                        .link("wifi", PLAIN, PLAIN)
                        .endpoint("wifi.c", "udp:0")
                        .build())
                .hasMessageContaining("wifi.a, wifi.b");
        assertThatThrownBy(() -> LiveNetwork.open(
                        Scenario.builder().link("wifi", PLAIN, PLAIN).build()))
                .hasMessageContaining("wifi.a has no endpoint");
    }

    @Test
    void aListenerHearsEachFrameOnceWithItsTime() {
        VirtualLink link = new VirtualLink(
                LinkOptions.builder().rate(DataRate.ofMbit(8)).queueFrames(1).build());
        List<String> heard = new ArrayList<>();
        link.onFate(fate -> heard.add(fate.bytes()[0] + " " + fate.from() + ">"
                + fate.to().or(fate::reason).orElseThrow() + " " + fate.time().toMillis()));
        for (byte number = 1; number <= 3; number++) {
            byte[] frame = new byte[1000];
            frame[0] = number;
            link.send(End.B, frame);
        }
        link.change(End.B, LinkOptions.builder().channel(Channel.loss(1)).build());
        link.advance(Duration.ofSeconds(1));

        assertThat(heard).containsExactlyInAnyOrder("3 b>queue 0", "1 b>a 1", "2 b>channel 1");
    }

    @Test
    void aDamagedFrameIsToldOfWithItsFlippedBits() {
        VirtualLink link = new VirtualLink(LinkOptions.builder()
                .channel(Channel.ber(1))
                .deliverDamaged(true)
                .build());
        List<FrameFate> fates = new ArrayList<>();
        link.onFate(fates::add);
        link.send(End.A, new byte[20]);
        link.advance(Duration.ZERO);

        assertThat(fates).singleElement().matches(fate -> fate.damaged() && fate.delivered());
        assertThat(fates.get(0).bytes()).containsOnly(-1);
    }

    @Test
    void stationsShareTheAirUntilOneIsMovedOutOfRange() {
        VirtualNetwork air = new VirtualNetwork(Scenario.builder()
                .station("ap", StationOptions.builder().build())
                .station("phone", StationOptions.builder().position(10, 0).build())
                .build());
        List<FrameFate> fates = new ArrayList<>();
        air.onFate(fates::add);
        air.send("ap", new byte[100]);
        assertThat(air.advance(Duration.ofMillis(1)))
                .extracting(VirtualNetwork.Arrival::port)
                .containsExactly("phone");

        air.change("phone", StationOptions.builder().position(1e6, 0).build());
        air.send("ap", new byte[100]);
        assertThat(air.advance(Duration.ofSeconds(1))).isEmpty();
        assertThat(air.counts("ap").lost()).containsEntry("retry_limit", 1L);
        assertThat(fates).extracting(FrameFate::reason).containsExactly(Optional.empty(), Optional.of("retry_limit"));
        assertThat(fates.get(1).time()).isBetween(Duration.ofMillis(1), Duration.ofMillis(30));
    }

    @Test
    void aScenarioFileRunsWithItsTimelineInBothTimes() throws IOException, InterruptedException {
        Scenario scenario = Scenario.load(Files.writeString(directory.resolve("s.yaml"), """
    duration: 1h
    links:
      wifi: {a: "udp:0", b: "udp:0", delay: 5ms, reverse-outage: on}
    timeline:
      - {at: 10min, delay: 7ms}
    """));
        VirtualNetwork virtual = new VirtualNetwork(scenario);
        virtual.advance(Duration.ofMinutes(10));
        virtual.send("wifi.a", new byte[60]);

        assertThat(scenario.ports()).containsExactly("wifi.a", "wifi.b");
        assertThat(scenario.duration()).contains(Duration.ofHours(1));
        assertThat(virtual.advance(Duration.ofSeconds(1)))
                .extracting(VirtualNetwork.Arrival::time)
                .containsExactly(Duration.ofMinutes(10).plusMillis(7));

        try (LiveNetwork live = LiveNetwork.open(scenario);
                DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            BlockingQueue<FrameFate> fates = new LinkedBlockingQueue<>();
            live.onFate(fates::add);
            socket.send(new DatagramPacket(new byte[60], 60, live.address("wifi.b")));

            assertThat(fates.poll(30, TimeUnit.SECONDS).reason()).contains("outage");
            assertThat(live.counts("wifi.b").lost()).containsEntry("outage", 1L);
        }
    }

    @Test
    void aReplyFromTheListenerEntersWhenTheRequestArrives() {
        VirtualLink link = new VirtualLink(
                LinkOptions.builder().delay(Duration.ofMillis(5)).build());
        link.onFate(fate -> {
            if (fate.from().equals("a")) {
                link.send(End.B, fate.bytes());
            }
        });
        link.send(End.A, new byte[20]);

        assertThat(link.advance(Duration.ofMillis(100)))
                .extracting(arrival -> arrival.time().toMillis())
                .containsExactly(5L, 10L);
    }

    @Test
    void aListenerThatThrowsLosesNoArrival() {
        VirtualLink link = new VirtualLink(PLAIN);
        link.onFate(fate -> {
            throw new IllegalStateException("planted");
        });
        link.send(End.A, new byte[20]);

        assertThatThrownBy(() -> link.advance(Duration.ZERO)).hasMessage("planted");
        assertThat(link.advance(Duration.ZERO)).hasSize(1);
    }

    @Test
    void aStationWithAnAssignedAddressGetsItsFramesAlone() {
        StationOptions plain = StationOptions.builder().build();
        VirtualNetwork air = new VirtualNetwork(Scenario.builder()
                .station("ap", plain)
                .station("phone", plain)
                .station("bystander", plain)
                .build());
        MacAddress ap = MacAddress.of("02:00:00:00:00:01");
        air.assignAddress("ap", ap);
        air.send(
                "phone",
                new EthernetFrame(ap, MacAddress.of("02:00:00:00:00:02"), List.of(), 0x88b5, ByteBuffer.allocate(50))
                        .toBytes());

        assertThat(air.advance(Duration.ofSeconds(1)))
                .extracting(VirtualNetwork.Arrival::port)
                .containsExactly("ap");
        assertThat(air.counts("phone").retries()).isZero();
    }

    @Test
    void aListenerMayCloseALiveLinkWhoseCountsThenStayReadable() throws Exception {
        LiveLink link = LiveLink.open(
                "udp:0", "udp:0", LinkOptions.builder().outage(true).build());
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        link.onFate(fate -> {
            try {
                link.close();
                closed.complete(true);
            } catch (IOException e) {
                closed.completeExceptionally(e);
            }
        });
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.send(new DatagramPacket(new byte[60], 60, link.address(End.A)));
        }

        assertThat(closed.get(30, TimeUnit.SECONDS)).isTrue();
        assertThat(link.counts(End.A)).hasToString("received 1, duplicated 0, delivered 0, lost {outage=1}, inside 0");
    }

    private static List<String> play(VirtualLink link) {
        for (int i = 0; i < 400; i++) {
            link.send(End.A, new byte[200]);
        }
        return link.advance(Duration.ofSeconds(1)).stream()
                .map(arrival -> arrival.time() + " " + Arrays.hashCode(arrival.bytes()))
                .toList();
    }
}
