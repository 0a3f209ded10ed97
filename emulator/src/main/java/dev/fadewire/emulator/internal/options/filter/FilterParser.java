package dev.fadewire.emulator.internal.options.filter;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.FrameFilter;
import dev.fadewire.emulator.internal.queue.FramePredicate;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.VlanTag;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a filter as libpcap does, and refuses what it does not know.
 *
 * <pre>
 * expression = operand { ("and" | "or") operand }
 * operand    = "not" operand | "(" expression ")" | [ qualifiers ] value | protocol
 *            | "vlan" [ id ] | [ protocol ] "multicast" | "broadcast" | "less" n | "greater" n | "len" relation n
 * </pre>
 */
public final class FilterParser {
    private static final int MAX_WORDS = 200;
    private static final Pattern WORD = Pattern.compile("&&|\\|\\||[<>=!]=|[^\\s()!&|<>=]+|\\S");
    private static final List<String> KEYWORDS = Stream.of(
                    Protocols.NAMES,
                    Qualifiers.TYPES,
                    List.of("ether", "src", "dst", "vlan", "broadcast", "multicast", "less", "greater", "len"))
            .flatMap(List::stream)
            .toList();
    private static final Map<String, IntPredicate> RELATIONS = Map.of(
            "<", order -> order < 0,
            "<=", order -> order <= 0,
            ">", order -> order > 0,
            ">=", order -> order >= 0,
            "=", order -> order == 0,
            "==", order -> order == 0,
            "!=", order -> order != 0);

    private final List<String> words;
    private int position;
    private @Nullable Qualifiers qualifiers;

    /** Each {@code vlan} makes all that stands after it look one tag deeper. */
    private int tags;

    private FilterParser(String text) {
        words = WORD.matcher(text.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
        if (words.size() > MAX_WORDS) {
            throw new InputException("the filter has over " + MAX_WORDS + " words. Write a shorter one.");
        }
        if (text.contains("[")) {
            throw new InputException(
                    "a filter cannot test single bytes, as in 'tcp[13]'. Use protocols, addresses, ports and lengths.");
        }
    }

    /** Empty for the word {@code all}. */
    public static Optional<FrameFilter> parse(String text) {
        return text.strip().equalsIgnoreCase("all") ? Optional.empty() : Optional.of(new FilterParser(text).filter());
    }

    private FrameFilter filter() {
        FramePredicate test = expression();
        if (position < words.size()) {
            throw new InputException("'" + peek(0) + "' is out of place. Join tests with 'and' or 'or'.");
        }
        return new FrameFilter(test, tags > 0);
    }

    /** As in tcpdump, "and" and "or" bind alike, from the left. */
    private FramePredicate expression() {
        FramePredicate left = operand();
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

    private FramePredicate operand() {
        if (accept("not") || accept("!")) {
            return operand().negate();
        }
        if (accept("(")) {
            Qualifiers outside = qualifiers;
            FramePredicate inner = expression();
            if (!accept(")")) {
                throw new InputException("a '(' is not closed. Add the ')'.");
            }
            qualifiers = outside;
            return inner;
        }
        return KEYWORDS.contains(peek(0)) ? primitive() : value();
    }

    private FramePredicate primitive() {
        qualifiers = null;
        if (accept("vlan")) {
            return vlan();
        }
        if (accept("less")) {
            return length("<=");
        }
        if (accept("greater")) {
            return length(">=");
        }
        if (accept("len")) {
            return length(next());
        }
        String protocol = peek(0).equals("ether") || Protocols.NAMES.contains(peek(0)) ? next() : "";
        if (peek(0).equals("broadcast") || peek(0).equals("multicast")) {
            return group(protocol, next());
        }
        if (peek(0).equals("src") || peek(0).equals("dst") || Qualifiers.TYPES.contains(peek(0))) {
            Qualifiers.Side side = side();
            qualifiers = new Qualifiers(protocol, side, Qualifiers.TYPES.contains(peek(0)) ? next() : "host");
            return List.of("not", "!", "(").contains(peek(0)) ? operand() : value();
        }
        if (protocol.equals("ether")) {
            throw new InputException("'ether' needs more. Write it as in 'ether host 02:00:00:00:00:01'.");
        }
        return FramePredicate.ofPacket(tags, Protocols.named(protocol));
    }

    private Qualifiers.Side side() {
        if (!peek(0).equals("src") && !peek(0).equals("dst")) {
            return Qualifiers.Side.EITHER;
        }
        boolean isSource = next().equals("src");
        if (List.of("or", "and").contains(peek(0)) && peek(1).equals(isSource ? "dst" : "src")) {
            boolean needsBoth = next().equals("and");
            next();
            return needsBoth ? Qualifiers.Side.BOTH : Qualifiers.Side.EITHER;
        }
        return isSource ? Qualifiers.Side.SOURCE : Qualifiers.Side.DESTINATION;
    }

    private FramePredicate value() {
        String word = next();
        if (qualifiers == null) {
            throw Character.isDigit(word.charAt(0))
                    ? new InputException(
                            "'" + word + "' does not say what it is. Put 'host', 'net' or 'port' before it.")
                    : Choices.unknown("word", word, KEYWORDS);
        }
        return qualifiers.with(word, accept("mask") ? Optional.of(next()) : Optional.empty(), tags);
    }

    private FramePredicate vlan() {
        if (peek(0).matches("\\d.*")) {
            long id = Units.cInteger(next(), 0, 0xfff);
            return FramePredicate.ofPacket(tags++, view -> view.vlanId() == id);
        }
        return FramePredicate.ofPacket(tags++, view -> VlanTag.isAnnouncedBy(view.etherType()));
    }

    private FramePredicate length(String relation) {
        IntPredicate holds = Choices.pick("relation", relation, RELATIONS);
        long bytes = Units.cInteger(next(), 0, Integer.MAX_VALUE);
        return (frame, view) -> holds.test(Long.compare(frame.bytes(), bytes));
    }

    private FramePredicate group(String protocol, String kind) {
        Qualifiers ipDestination = new Qualifiers(protocol, Qualifiers.Side.DESTINATION, "net");
        return switch ((protocol.isEmpty() ? "ether" : protocol) + " " + kind) {
            case "ether broadcast" -> (frame, view) -> frame.address(false) == MacAddress.BROADCAST.bits();
            case "ether multicast" ->
                (frame, view) -> frame.address(false) >= 0 && (frame.address(false) & 1L << 40) != 0;
            case "ip multicast" -> ipDestination.with("224.0.0.0/3", Optional.empty(), tags);
            case "ip6 multicast" -> ipDestination.with("ff00::/8", Optional.empty(), tags);
            default ->
                throw new InputException(
                        "'" + protocol + " " + kind + "' is not known. Write '" + protocol + " and " + kind + "'.");
        };
    }

    private boolean accept(String word) {
        boolean isNext = peek(0).equals(word);
        position += isNext ? 1 : 0;
        return isNext;
    }

    /** Empty past the end. */
    private String peek(int ahead) {
        return position + ahead < words.size() ? words.get(position + ahead) : "";
    }

    private String next() {
        if (position == words.size()) {
            throw new InputException("the filter ends too early. Write it as in 'not arp and not tcp port 22'.");
        }
        return words.get(position++);
    }
}
