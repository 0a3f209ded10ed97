package dev.fadewire.emulator.internal.options.filter;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.IpNetwork;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.FramePredicate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The words before a value, as in {@code tcp src port} 80. They also hold for a later value that has none of its own, as in
 * {@code port 80 or 443}.
 *
 * @param protocol empty if none was given
 */
record Qualifiers(String protocol, Side side, String type) {
    static final List<String> TYPES = List.of("host", "net", "port", "portrange", "proto");

    private static final Pattern MAC = Pattern.compile("\\p{XDigit}{1,2}([-:.]\\p{XDigit}{1,2}){5}");
    private static final Pattern GROUPED_MAC = Pattern.compile("\\p{XDigit}{12}|\\p{XDigit}{4}(\\.\\p{XDigit}{4}){2}");
    private static final Pattern SHORT_NETWORK = Pattern.compile("([1-9]\\d{0,2}(?:\\.\\d{1,3}){0,2})(/\\d+)?");

    /** Which of a frame's two addresses or ports must match. */
    enum Side {
        SOURCE,
        DESTINATION,
        EITHER,
        BOTH;

        FramePredicate of(Function<Boolean, FramePredicate> test) {
            return switch (this) {
                case SOURCE -> test.apply(true);
                case DESTINATION -> test.apply(false);
                case EITHER -> test.apply(true).or(test.apply(false));
                case BOTH -> test.apply(true).and(test.apply(false));
            };
        }
    }

    /** The test for a value, and for the mask that may follow a network, in the packet behind so many VLAN tags. */
    FramePredicate with(String value, Optional<String> mask, int tags) {
        if (mask.isPresent() && !(type.equals("net") && !value.contains("/"))) {
            throw new InputException("'mask' is out of place. Write it as in 'net 10.0.0.0 mask 255.0.0.0'.");
        }
        if (type.equals("proto")) {
            require(side == Side.EITHER && List.of("", "ether", "ip", "ip6").contains(protocol), value);
            return FramePredicate.ofPacket(
                    tags,
                    protocol.equals("ether")
                            ? Protocols.etherType(value)
                            : Protocols.named(protocol).and(Protocols.ipProtocol(value)));
        }
        if (protocol.equals("ether")) {
            require(type.equals("host"), value);
            long address = macAddress(value);
            return side.of(ofSource -> (frame, view) -> frame.address(ofSource) == address);
        }
        return FramePredicate.ofPacket(tags, Protocols.named(protocol))
                .and(type.startsWith("port") ? ports(value, tags) : addresses(value, mask, tags));
    }

    private FramePredicate ports(String value, int tags) {
        require(List.of("", "ip", "ip6", "tcp", "udp", "sctp").contains(protocol), value);
        if (Character.isLetter(value.charAt(0))) {
            Services.Service service = Services.find(value);
            require(
                    protocol.isEmpty()
                            || protocol.startsWith("ip")
                            || service.protocol().isEmpty()
                            || service.protocol().equals(protocol),
                    value);
            return FramePredicate.ofPacket(tags, Protocols.named(service.protocol()))
                    .and(portsBetween(service.port(), service.port(), tags));
        }
        // libpcap reads a single port as C does, and a range in decimal.
        List<Long> ends = value.contains("-")
                ? Stream.of(value.split("-", 2))
                        .map(end -> Units.count(end, 0, 0xffff))
                        .sorted()
                        .toList()
                : List.of(type.equals("port") ? Units.cInteger(value, 0, 0xffff) : Units.count(value, 0, 0xffff));
        return portsBetween(ends.get(0), ends.get(ends.size() - 1), tags);
    }

    private FramePredicate portsBetween(long first, long last, int tags) {
        return side.of(ofSource ->
                FramePredicate.ofPacket(tags, view -> view.port(ofSource) >= first && view.port(ofSource) <= last));
    }

    private FramePredicate addresses(String value, Optional<String> maskText, int tags) {
        IpNetwork network = IpNetwork.parse(type.equals("net") ? inFull(value) : value);
        byte[] address = network.address().getAddress();
        byte[] mask = maskText.map(text -> IpNetwork.parse(text).address().getAddress())
                .orElseGet(network::mask);
        boolean isIpv6 = value.contains(":");
        List<String> otherFamily = isIpv6 ? List.of("ip", "arp", "rarp", "icmp") : List.of("ip6", "icmp6");
        require(
                !otherFamily.contains(protocol) && address.length == (isIpv6 ? 16 : 4) && mask.length == address.length,
                value);
        return side.of(ofSource -> FramePredicate.ofPacket(tags, view -> view.hasAddress(ofSource, address, mask)));
    }

    /** {@code 192.168} is short for {@code 192.168.0.0/16}. */
    private static String inFull(String network) {
        Matcher form = SHORT_NETWORK.matcher(network);
        if (!form.matches()) {
            return network;
        }
        int octets = form.group(1).split("\\.", -1).length;
        return form.group(1) + ".0".repeat(4 - octets) + (form.group(2) == null ? "/" + 8 * octets : form.group(2));
    }

    private static long macAddress(String value) {
        if (MAC.matcher(value).matches()) {
            return Stream.of(value.split("[-:.]", -1))
                    .mapToLong(octet -> Long.parseLong(octet, 16))
                    .reduce(0, (before, octet) -> before << 8 | octet);
        }
        if (GROUPED_MAC.matcher(value).matches()) {
            return Long.parseLong(value.replace(".", ""), 16);
        }
        throw new InputException("'" + value + "' is no MAC address. Write it as in 02:00:00:00:00:01.");
    }

    private void require(boolean fits, String value) {
        if (!fits) {
            throw new InputException("'" + (protocol + " " + type).strip() + "' does not go with '" + value
                    + "' here. Check the protocol and the direction before it.");
        }
    }
}
