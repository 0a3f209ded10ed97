package dev.fadewire.cli.internal.inspect;

import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A line for people, with the time counted from the first frame. */
public final class TextLines implements FrameLines {
    private static final Map<Object, String> ETHER_TYPES =
            Map.of(EthernetFrame.IPV4, "IPv4", EthernetFrame.ARP, "ARP", EthernetFrame.IPV6, "IPv6", 0x888e, "EAPOL");

    private final Consumer<String> out;
    private long firstNanos;

    /** The lines hold text from the frames, which {@code out} must make safe to show. */
    public TextLines(Consumer<String> out) {
        this.out = out;
    }

    @Override
    public void print(long number, CapturedFrame frame, FrameFields facts) {
        firstNanos = number == 1 ? frame.timeNanos() : firstNanos;
        StringJoiner line = new StringJoiner("  ");
        line.add(String.format(Locale.ROOT, "%5d %11.6f", number, (frame.timeNanos() - firstNanos) / 1e9));
        line.add(facts.get("kind").map(Object::toString).orElse("link type " + frame.linkType()));
        String from = facts.get("ta")
                .or(() -> facts.get("src"))
                .map(address -> address + " ")
                .orElse("");
        String to = facts.get("ra")
                .or(() -> facts.get("dst"))
                .map(address -> "> " + address)
                .orElse("");
        if (!(from + to).isEmpty()) {
            line.add((from + to).strip());
        }
        facts.get("seq").ifPresent(seq -> line.add("seq " + seq));
        facts.get("fragment")
                .filter(fragment -> !fragment.equals(0))
                .ifPresent(fragment -> line.add("fragment " + fragment));
        Stream.of("retry", "protected")
                .filter(flag -> facts.get(flag).equals(Optional.of(true)))
                .forEach(line::add);
        facts.get("ssid").ifPresent(ssid -> line.add("\"" + ssid + "\""));
        facts.get("vlans").ifPresent(vlans -> line.add("VLAN " + vlans));
        facts.get("inner_ethertype")
                .or(() -> facts.get("ethertype"))
                .ifPresent(
                        type -> line.add(ETHER_TYPES.getOrDefault(type, String.format("type 0x%04x", (Integer) type))));
        int captured = frame.data().remaining();
        line.add((captured < frame.originalLength() ? captured + " of " : "") + frame.originalLength() + " bytes");
        facts.get("rate_mbit").ifPresent(mbit -> line.add(mbit + " Mbit/s"));
        facts.get("frequency_mhz").ifPresent(mhz -> line.add(mhz + " MHz"));
        facts.get("signal_dbm").ifPresent(dbm -> line.add(dbm + " dBm"));
        facts.get("fcs").filter("bad"::equals).ifPresent(bad -> line.add("BAD FCS"));
        facts.get("error")
                .ifPresent(error ->
                        line.add((captured < frame.originalLength() ? "[cut: " : "[malformed: ") + error + "]"));
        frame.comments().forEach(comment -> line.add("# " + comment));
        out.accept(line.toString());
    }
}
