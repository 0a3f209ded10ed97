package dev.fadewire.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fadewire.bridge.internal.device.InterfaceName;
import dev.fadewire.bridge.internal.scenario.LinkSettings;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.text.IpNetwork;
import dev.fadewire.nativestubs.internal.NetDevice;
import dev.fadewire.nativestubs.internal.Netlink;
import dev.fadewire.nativestubs.internal.NetworkNamespace;
import dev.fadewire.nativestubs.internal.OsException;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The SSH connection over which the user has started this command. */
record SshConnection(InetSocketAddress client, InetSocketAddress server) {
    private static final String VARIABLE = "SSH_CONNECTION";

    /** A TCP segment of the connection, for a filter to look at. */
    private record Segment(ByteBuffer packet, int etherType) implements Frame {
        @Override
        public int bytes() {
            return packet.limit();
        }

        @Override
        public int mpduBytes() {
            return bytes() + MPDU_OVERHEAD;
        }

        @Override
        public NetworkView network() {
            return new NetworkView().wrap(packet, 0, etherType);
        }
    }

    /** sudo takes the variable out of the environment, so the processes above this one are asked too. */
    static Optional<SshConnection> ofCaller() {
        return Stream.iterate(
                        Optional.of(ProcessHandle.current()),
                        Optional::isPresent,
                        process -> process.flatMap(ProcessHandle::parent))
                .flatMap(process -> variableOf(process.orElseThrow().pid()).stream())
                .findFirst()
                .flatMap(SshConnection::parse);
    }

    /** Whether any of these links would impair it in either direction. */
    boolean isTakenBy(List<LinkSettings> links) {
        return links.stream()
                .anyMatch(link -> matches(link.forward(), server, client) || matches(link.reverse(), client, server));
    }

    /** Whether the server is in this interface's namespace, and the route to the client leaves by this interface, by its bridge or bond, or by a VLAN on it. */
    boolean runsOver(InterfaceName name) throws IOException {
        try (NetworkNamespace namespace = name.openNamespace();
                Netlink netlink = Netlink.open(namespace)) {
            Optional<NetDevice> device = netlink.routeTo(server.getAddress())
                            .filter(Netlink.Route::isLocal)
                            .isPresent()
                    ? netlink.find(name.name())
                    : Optional.empty();
            int way = netlink.routeTo(client.getAddress())
                    .map(Netlink.Route::device)
                    .orElse(-1);
            return device.isPresent()
                    && (device.get().index() == way
                            || device.get().master() == way
                            || netlink.devices().stream()
                                    .anyMatch(upper -> upper.index() == way
                                            && !upper.isVeth()
                                            && upper.peer() == device.get().index()));
        } catch (OsException e) {
            return false; // attaching will fail too, and say why
        }
    }

    private static boolean matches(Settings settings, InetSocketAddress from, InetSocketAddress to) {
        boolean isIpv4 = from.getAddress() instanceof Inet4Address;
        ByteBuffer packet = ByteBuffer.allocate(isIpv4 ? 40 : 60);
        if (isIpv4) {
            packet.putInt(0x4500_0028).putInt(0).putInt(0x4006_0000);
        } else {
            packet.putInt(0x6000_0000).putInt(0x0014_0640);
        }
        packet.put(from.getAddress().getAddress())
                .put(to.getAddress().getAddress())
                .putShort((short) from.getPort())
                .putShort((short) to.getPort())
                .clear();
        Segment segment = new Segment(packet, isIpv4 ? EthernetFrame.IPV4 : EthernetFrame.IPV6);
        return settings.get(Setting.FILTER)
                .map(filter -> filter.test().matches(segment, segment.network()))
                .orElse(true);
    }

    /** The value is the client's address and port, and then the server's. */
    private static Optional<SshConnection> parse(String value) {
        Matcher form = Pattern.compile("([^ %]+)\\S* (\\d{1,5}) ([^ %]+)\\S* (\\d{1,5})")
                .matcher(value);
        try {
            return form.matches()
                    ? Optional.of(new SshConnection(
                                    addressOf(form.group(1), form.group(2)), addressOf(form.group(3), form.group(4))))
                            .filter(both -> both.client.getAddress().getClass()
                                    == both.server.getAddress().getClass())
                    : Optional.empty();
        } catch (IllegalArgumentException notOverIp) {
            return Optional.empty();
        }
    }

    private static InetSocketAddress addressOf(String host, String port) {
        return new InetSocketAddress(IpNetwork.parse(host).address(), Integer.parseInt(port));
    }

    private static Optional<String> variableOf(long pid) {
        try {
            return Stream.of(
                            new String(Files.readAllBytes(Path.of("/proc/" + pid + "/environ")), UTF_8).split("\0", -1))
                    .filter(entry -> entry.startsWith(VARIABLE + "="))
                    .map(entry -> entry.substring(VARIABLE.length() + 1))
                    .findFirst();
        } catch (IOException goneOrForbidden) {
            return Optional.empty();
        }
    }
}
