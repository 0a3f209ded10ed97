package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fadewire.bridge.End;
import dev.fadewire.bridge.LiveLink;
import dev.fadewire.bridge.Scenario;
import dev.fadewire.bridge.VirtualLink;
import dev.fadewire.bridge.VirtualNetwork;
import dev.fadewire.emulator.Channel;
import dev.fadewire.emulator.LinkOptions;
import dev.fadewire.emulator.StationOptions;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LossyLinkTest {
    @Test
    void inVirtualTimeATenthIsLostAndTheRestIsLate() {
        VirtualLink link = new VirtualLink(LinkOptions.builder()
                .channel(Channel.loss(0.1))
                .delay(Duration.ofMillis(20))
                .seed(7)
                .build());
        for (int i = 0; i < 1000; i++) {
            link.send(End.A, new byte[100]);
        }

        assertEquals(List.of(), link.advance(Duration.ofMillis(19)));
        assertEquals(900, link.advance(Duration.ofMillis(1)).size(), 40);
    }

    @Test
    void aStationOutOfRangeGetsNothing() {
        VirtualNetwork air = new VirtualNetwork(Scenario.builder()
                .station("ap", StationOptions.builder().position(0, 0).build())
                .station("phone", StationOptions.builder().position(9000, 0).build())
                .build());
        List<String> reasons = new ArrayList<>();
        air.onFate(fate -> fate.reason().ifPresent(reasons::add));

        air.send("ap", new byte[100]);
        air.advance(Duration.ofSeconds(1));

        assertEquals(List.of("retry_limit"), reasons);
    }

    @Test
    void inRealTimeADatagramTakesItsDelay() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                LiveLink link =
                        LiveLink.open("udp:0", "udp:0,peer=" + socket.getLocalPort(), Map.of("delay", "20ms"))) {
            socket.setSoTimeout(10_000);
            long start = System.nanoTime();
            socket.send(new DatagramPacket(new byte[100], 100, link.address(End.A)));
            socket.receive(new DatagramPacket(new byte[100], 100));

            assertTrue(System.nanoTime() - start >= Duration.ofMillis(20).toNanos());
            assertEquals(1, link.counts(End.A).delivered());
        }
    }
}
