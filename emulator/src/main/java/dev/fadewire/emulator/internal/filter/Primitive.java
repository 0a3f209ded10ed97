package dev.fadewire.emulator.internal.filter;

import dev.fadewire.emulator.internal.channel.Frame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.util.function.Predicate;

/** One test of a frame, or several that are joined. */
interface Primitive {
    boolean matches(Frame frame, NetworkView view);

    /** A test of the packet behind so many VLAN tags. */
    static Primitive ofPacket(int tags, Predicate<NetworkView> test) {
        return (frame, view) -> test.test(view.behindTags(tags));
    }

    default Primitive and(Primitive other) {
        return (frame, view) -> matches(frame, view) && other.matches(frame, view);
    }

    default Primitive or(Primitive other) {
        return (frame, view) -> matches(frame, view) || other.matches(frame, view);
    }

    default Primitive negate() {
        return (frame, view) -> !matches(frame, view);
    }
}
