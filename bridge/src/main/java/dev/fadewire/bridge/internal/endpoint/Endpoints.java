package dev.fadewire.bridge.internal.endpoint;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.serializers.LinkType;
import java.util.Map;
import java.util.function.Function;

/** Parses endpoint arguments, such as {@code tap:air} or {@code udp:9000}. */
public final class Endpoints {
    public static final String HELP = """
            tap:NAME[@NETNS][,address=CIDR][,mtu=N][,mac=MAC][,offload=off]
            tun:NAME[@NETNS][,address=CIDR][,mtu=N][,offload=off]
            iface:NAME[@NETNS]
            monitor:NAME[@NETNS][,filter=BPF]
            udp:[HOST:]PORT[,peer=HOST:PORT][,frames=ethernet|radiotap|dot11]
            stream:ADDRESS[,connect][,frames=ethernet|radiotap|dot11]
            sim:ADDRESS[,station=NAME][,token=SECRET]""";

    private static final Map<String, Function<Spec, Endpoint.Opener>> PARSERS = Map.of(
            "tap",
            TapEndpoint::parse,
            "tun",
            TapEndpoint::parse,
            "monitor",
            MonitorEndpoint::parse,
            "iface",
            InterfaceEndpoint::parse,
            "udp",
            UdpEndpoint::parse,
            "stream",
            StreamEndpoint::parse,
            "sim",
            SimEndpoint::parse);

    private static final Map<String, Integer> FRAME_KINDS =
            Map.of("ethernet", LinkType.ETHERNET, "radiotap", LinkType.RADIOTAP, "dot11", LinkType.DOT11);

    private Endpoints() {}

    /** Parses one endpoint. Errors from parsing it, or later from opening it, are prefixed with the text. */
    public static Endpoint.Opener parse(String text) {
        try {
            Spec spec = Spec.parseWithSubject(text);
            Endpoint.Opener opener =
                    Choices.pick("endpoint", spec.name(), PARSERS).apply(spec);
            return context -> {
                try {
                    return opener.open(context);
                } catch (InputException e) {
                    throw e.at(text);
                }
            };
        } catch (InputException e) {
            throw e.at(text);
        }
    }

    /** The link type that the key {@code frames} names. */
    static int linkTypeOf(Spec spec) {
        return spec.get("frames", word -> Choices.pick("kind", word, FRAME_KINDS))
                .orElse(LinkType.ETHERNET);
    }
}
