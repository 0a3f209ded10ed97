package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.InputException;
import dev.fadewire.emulator.internal.text.IpNetwork;
import dev.fadewire.emulator.internal.text.Units;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.NetworkView;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which frames a link impairs, in a part of tcpdump's language, as in {@code not arp and not tcp port 22}. */
public final class FrameFilter {
    private static final int MOST_WORDS = 200;
    private static final Pattern WORD = Pattern.compile("[()!]|&&|\\|\\||[^\\s()!&|]+|\\S");
    private static final Map<String, Predicate<NetworkView>> PROTOCOLS = Map.of(
            "arp", view -> view.etherType() == EthernetFrame.ARP,
            "ip", view -> view.etherType() == EthernetFrame.IPV4,
            "ip6", view -> view.etherType() == EthernetFrame.IPV6,
            "icmp", view -> view.protocol() == 1,
            "icmp6", view -> view.protocol() == 58,
            "tcp", view -> view.protocol() == NetworkView.TCP,
            "udp", view -> view.protocol() == NetworkView.UDP);
    private static final List<String> QUALIFIERS = List.of("src", "dst", "host", "net", "port", "portrange");

    private final Deque<String> words;
    private final Predicate<NetworkView> test;

    private FrameFilter(Deque<String> words) {
        this.words = words;
        test = expression();
        if (!words.isEmpty()) {
            throw new InputException("'" + words.peek() + "' is out of place. Join tests with 'and' or 'or'.");
        }
    }

    static Optional<FrameFilter> parse(String text) {
        List<String> words = WORD.matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
        if (words.size() > MOST_WORDS) {
            throw new InputException("it has over " + MOST_WORDS + " words. Write a shorter one.");
        }
        return words.equals(List.of("all")) ? Optional.empty() : Optional.of(new FrameFilter(new ArrayDeque<>(words)));
    }

    boolean passes(NetworkView frame) {
        return test.test(frame);
    }

    /** As in tcpdump, "and" and "or" bind alike, from the left. */
    private Predicate<NetworkView> expression() {
        Predicate<NetworkView> left = operand();
        while (true) {
            if (accept("and") || accept("&&")) {
                left = left.and(operand());
            } else if (accept("or") || accept("||")) {
                left = left.or(operand());
            } else {
                return left;
            }
        }
    }

    private Predicate<NetworkView> operand() {
        if (accept("not") || accept("!")) {
            return operand().negate();
        }
        if (accept("(")) {
            Predicate<NetworkView> inner = expression();
            if (!accept(")")) {
                throw new InputException("a '(' is not closed. Add the ')'.");
            }
            return inner;
        }
        if (isQualifierNext()) {
            return qualified();
        }
        String word = next();
        Predicate<NetworkView> protocol = PROTOCOLS.get(word);
        if (protocol == null) {
            throw Choices.unknown(
                    "word",
                    word,
                    Stream.concat(PROTOCOLS.keySet().stream().sorted(), QUALIFIERS.stream())
                            .toList());
        }
        return isQualifierNext() ? protocol.and(qualified()) : protocol;
    }

    private Predicate<NetworkView> qualified() {
        boolean onlySource = accept("src");
        boolean onlyDestination = !onlySource && accept("dst");
        Function<Boolean, Predicate<NetworkView>> ofSide =
                accept("port") || accept("portrange") ? ports(next()) : addresses();
        return onlySource || onlyDestination
                ? ofSide.apply(onlySource)
                : ofSide.apply(true).or(ofSide.apply(false));
    }

    private static Function<Boolean, Predicate<NetworkView>> ports(String text) {
        String[] ends = text.split("-", 2);
        long first = Units.count(ends[0], 0, 0xffff);
        long last = Units.count(ends[ends.length - 1], first, 0xffff);
        return ofSource -> view -> view.port(ofSource) >= first && view.port(ofSource) <= last;
    }

    private Function<Boolean, Predicate<NetworkView>> addresses() {
        String word = next();
        IpNetwork network = IpNetwork.parse(word.equals("host") || word.equals("net") ? next() : word);
        byte[] bytes = network.address().getAddress();
        return ofSource -> view -> view.hasAddress(ofSource, bytes, network.prefixLength());
    }

    private boolean isQualifierNext() {
        return !words.isEmpty() && QUALIFIERS.contains(words.peek());
    }

    private boolean accept(String word) {
        return word.equals(words.peek()) && words.remove(word);
    }

    private String next() {
        if (words.isEmpty()) {
            throw new InputException("it ends too early. Write it as in 'not arp and not tcp port 22'.");
        }
        return words.remove();
    }
}
