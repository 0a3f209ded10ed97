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
    public void print(long number, CapturedFrame frame, FrameFields fields) {
        firstNanos = number == 1 ? frame.timeNanos() : firstNanos;
        StringJoiner line = new StringJoiner("  ");
        line.add(String.format(Locale.ROOT, "%5d %11.6f", number, (frame.timeNanos() - firstNanos) / 1e9));
        line.add(fields.get("kind").map(Object::toString).orElse("link type " + frame.linkType()));
        String from = fields.get("ta")
                .or(() -> fields.get("src"))
                .map(address -> address + " ")
                .orElse("");
        String to = fields.get("ra")
                .or(() -> fields.get("dst"))
                .map(address -> "> " + address)
                .orElse("");
        if (!(from + to).isEmpty()) {
            line.add((from + to).strip());
        }
        fields.get("seq").ifPresent(seq -> line.add("seq " + seq));
        fields.get("fragment")
                .filter(fragment -> !fragment.equals(0))
                .ifPresent(fragment -> line.add("fragment " + fragment));
        Stream.of("retry", "protected")
                .filter(flag -> fields.get(flag).equals(Optional.of(true)))
                .forEach(line::add);
        fields.get("ssid").ifPresent(ssid -> line.add("\"" + ssid + "\""));
        fields.get("vlans").ifPresent(vlans -> line.add("VLAN " + vlans));
        fields.get("inner_ethertype")
                .or(() -> fields.get("ethertype"))
                .ifPresent(
                        type -> line.add(ETHER_TYPES.getOrDefault(type, String.format("type 0x%04x", (Integer) type))));
        int captured = frame.data().remaining();
        line.add((captured < frame.originalLength() ? captured + " of " : "") + frame.originalLength() + " bytes");
        fields.get("rate_mbit").ifPresent(mbit -> line.add(mbit + " Mbit/s"));
        fields.get("frequency_mhz").ifPresent(mhz -> line.add(mhz + " MHz"));
        fields.get("signal_dbm").ifPresent(dbm -> line.add(dbm + " dBm"));
        fields.get("fcs").filter("bad"::equals).ifPresent(bad -> line.add("BAD FCS"));
        fields.get("error")
                .ifPresent(error ->
                        line.add((captured < frame.originalLength() ? "[cut: " : "[malformed: ") + error + "]"));
        frame.comments().forEach(comment -> line.add("# " + comment));
        out.accept(line.toString());
    }
}
