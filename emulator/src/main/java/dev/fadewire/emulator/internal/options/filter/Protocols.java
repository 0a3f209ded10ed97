package dev.fadewire.emulator.internal.options.filter;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The protocols that a filter can name, with the meaning that libpcap gives each name. */
final class Protocols {
    private static final Map<String, Integer> ETHER_TYPES = Map.of(
            "ip", EthernetFrame.IPV4, "ip6", EthernetFrame.IPV6, "arp", EthernetFrame.ARP, "rarp", NetworkView.RARP);
    private static final Map<String, Integer> IP_PROTOCOLS = Map.of(
            "icmp",
            1,
            "igmp",
            2,
            "tcp",
            NetworkView.TCP,
            "udp",
            NetworkView.UDP,
            "esp",
            50,
            "ah",
            51,
            "icmp6",
            58,
            "pim",
            103,
            "vrrp",
            112,
            "sctp",
            NetworkView.SCTP);

    /** Those that belong to one version of IP. */
    private static final Map<String, String> VERSIONS =
            Map.of("icmp", "ip", "igmp", "ip", "vrrp", "ip", "icmp6", "ip6");

    /** libpcap also looks for AppleTalk's two types inside LLC, as it does for all up to 1500. */
    private static final List<Integer> APPLETALK = List.of(0x809b, 0x80f3);

    static final List<String> NAMES = Stream.concat(ETHER_TYPES.keySet().stream(), IP_PROTOCOLS.keySet().stream())
            .sorted()
            .toList();

    private Protocols() {}

    /** The empty name stands for any protocol. */
    static Predicate<NetworkView> named(String name) {
        if (ETHER_TYPES.containsKey(name)) {
            return etherType(name);
        }
        return name.isEmpty()
                ? view -> true
                : named(VERSIONS.getOrDefault(name, "")).and(ipProtocol(name));
    }

    /** By its name or number. */
    static Predicate<NetworkView> etherType(String word) {
        int type = numberOf(word, ETHER_TYPES, 0xffff);
        if (type <= 1500 || APPLETALK.contains(type)) {
            throw new InputException("'" + word
                    + "' is a protocol inside LLC, where a filter cannot look. Give an EtherType, as in 0x88b5.");
        }
        return view -> view.etherType() == type;
    }

    /** By its name or number. */
    static Predicate<NetworkView> ipProtocol(String word) {
        int protocol = numberOf(word, IP_PROTOCOLS, 0xff);
        return view -> view.protocol() == protocol || view.nextHeader() == protocol;
    }

    /** tcpdump wants a backslash before a name that is also a keyword. */
    private static int numberOf(String word, Map<String, Integer> names, int most) {
        return Character.isDigit(word.charAt(0))
                ? (int) Units.cInteger(word, 0, most)
                : Choices.pick("protocol", word.replace("\\", ""), names);
    }
}
