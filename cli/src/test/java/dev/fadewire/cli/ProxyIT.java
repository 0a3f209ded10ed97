package dev.fadewire.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fadewire.bridge.internal.proxy.ProxySpec;
import dev.fadewire.cli.support.Host;
import dev.fadewire.cli.support.Needs;
import dev.fadewire.cli.support.Running;
import dev.fadewire.cli.support.Shell;
import dev.fadewire.cli.support.Tshark;
import dev.fadewire.emulator.internal.InputException;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real sockets talk through the proxy, on Linux's loop and on the portable one. */
class ProxyIT {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachClientHasItsOwnSocketAndGetsItsOwnReplies(boolean isPortable) throws IOException {
        Path capture = directory.resolve("air.pcapng");
        List<Integer> lengths = List.of(0, 1, 1200, 65_507);
        Set<SocketAddress> sources = new HashSet<>();
        List<List<String>> expected = new ArrayList<>();
        try (DatagramSocket server = socketOn("::1");
                Running proxy = Running.start(
                                "env",
                                "FADEWIRE_JAVA_OPTS=-Dio.netty.transport.noNative=" + isPortable,
                                Shell.LAUNCHER,
                                Shell.words("proxy udp:0 [::1]:" + server.getLocalPort() + " --capture " + capture))
                        .awaitText("ready ")) {
            for (int length : lengths) {
                try (DatagramSocket client = socketOn("127.0.0.1")) {
                    byte[] bytes = new byte[length];
                    new Random(length).nextBytes(bytes);
                    client.send(new DatagramPacket(bytes, length, addressOf(proxy, "127.0.0.1")));
                    DatagramPacket request = receive(server);
                    sources.add(request.getSocketAddress());
                    server.send(request);

                    DatagramPacket reply = receive(client);
                    assertThat(Arrays.copyOf(reply.getData(), reply.getLength()))
                            .isEqualTo(bytes);
                    expected.add(List.of("" + client.getLocalPort(), "" + (length + 28), "1"));
                }
            }
            String fromClients =
                    "udp.dstport == " + addressOf(proxy, "127.0.0.1").getPort();
            assertThat(proxy.stop().err()).doesNotContain("warning");
            assertThat(Tshark.fields(capture, fromClients, "udp.srcport", "ip.len", "ip.checksum.status"))
                    .isEqualTo(expected);
        }
        assertThat(sources).hasSameSizeAs(lengths);
    }

    /** The delay is far longer than the idle time, so a client that expired with a datagram inside would lose it. */
    @Test
    void aClientExpiresOnlyOnceTheLinkIsEmptyAndAFullTableIsSaidOnce() throws IOException {
        try (DatagramSocket server = socketOn("127.0.0.1");
                DatagramSocket first = socketOn("127.0.0.1");
                DatagramSocket second = socketOn("127.0.0.1");
                Running proxy = Running.fadewire(
                        "proxy",
                        "udp:0,clients=1,idle=20ms",
                        server.getLocalPort(),
                        "--delay",
                        "500ms",
                        "--duplicate",
                        "100%")) {
            InetSocketAddress listen = addressOf(proxy, "127.0.0.1");
            first.send(new DatagramPacket(new byte[1], 1, listen));
            second.send(new DatagramPacket(new byte[2], 2, listen));
            second.send(new DatagramPacket(new byte[2], 2, listen));
            assertThat(List.of(receive(server).getLength(), receive(server).getLength()))
                    .containsExactly(1, 1);

            server.setSoTimeout(50);
            Shell.await("room for the second client", () -> {
                try {
                    second.send(new DatagramPacket(new byte[3], 3, listen));
                    return receive(server).getLength() == 3;
                } catch (IOException notYet) {
                    return false;
                }
            });
            assertThat(proxy.stop().err()).containsOnlyOnce("limit of clients");
        }
    }

    /** socat's connected socket takes a reply only from the address that it has sent to. */
    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "[::]"})
    void aWildcardAnswersFromTheAddressThatWasAsked(String wildcard) {
        Needs.program("socat");
        try (Host host = new Host()) {
            host.ip("link set lo up");
            host.ip("address add 192.0.2.1/32 dev lo");
            try (Running proxy = Running.start(
                            host.exec(), Shell.LAUNCHER, "proxy", "udp:" + wildcard + ":9000", "9001")
                    .awaitText("ready ")) {
                for (int i = 0; i < 2; i++) {
                    host.run("sh", "-c", "echo early | socat -u - UDP:127.0.0.1:9000")
                            .ok();
                }
                proxy.awaitText("nothing listens");
                try (Running server = Running.start(
                                host.exec(), Shell.words("socat -d -d UDP4-RECVFROM:9001,fork PIPE"))
                        .awaitText("receiving on")) {
                    for (String address : List.of("192.0.2.1", "127.0.0.7")) {
                        try (Running client = Running.start(
                                host.exec(),
                                "sh",
                                "-c",
                                "echo hello | socat -t 30 - UDP:" + address + ":9000,bind=127.0.0.1")) {
                            assertThat(client.awaitText("hello").out()).isEqualTo("hello\n");
                        }
                    }
                    assertThat(server.isAlive()).isTrue();
                }
                assertThat(proxy.stop().err()).containsOnlyOnce("warning");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tcp:9000             | 9001         | only UDP
            udp:9000             | 9000         | the proxy itself
            udp:0.0.0.0:9000     | 9000         | the proxy itself
            udp:9000             | 0.0.0.0:9001 | one port of one host
            udp:9000,clients=0   | 9001         | clients
            udp:9000,peer=9001   | 9001         | unknown key
            """)
    void badArgumentsAreRefused(String listen, String target, String phrase) {
        assertThatThrownBy(() -> ProxySpec.parse(listen, target))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(phrase);
    }

    private static DatagramSocket socketOn(String host) throws IOException {
        DatagramSocket socket = new DatagramSocket(new InetSocketAddress(host, 0));
        socket.setSoTimeout(20_000);
        return socket;
    }

    private static DatagramPacket receive(DatagramSocket socket) throws IOException {
        DatagramPacket datagram = new DatagramPacket(new byte[1 << 16], 1 << 16);
        socket.receive(datagram);
        return datagram;
    }

    private static InetSocketAddress addressOf(Running proxy, String host) {
        return new InetSocketAddress(
                host, Integer.parseInt(proxy.err().replaceFirst("(?s).*ready udp:\\S*:(\\d+) .*", "$1")));
    }
}
