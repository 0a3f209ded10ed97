package dev.fadewire.emulator.internal.filter;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.util.Optional;

/** A filter such as {@code not arp and not tcp port 22}. Immutable. */
public final class FrameFilter {
    private final Primitive test;
    private final boolean mentionsVlan;

    FrameFilter(Primitive test, boolean mentionsVlan) {
        this.test = test;
        this.mentionsVlan = mentionsVlan;
    }

    /** Empty for the word {@code all}. */
    public static Optional<FrameFilter> parse(String text) {
        return text.strip().equalsIgnoreCase("all") ? Optional.empty() : Optional.of(new FilterParser(text).filter());
    }

    boolean matches(Frame frame, NetworkView view) {
        return test.matches(frame, view);
    }

    boolean mentionsVlan() {
        return mentionsVlan;
    }
}
