package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.util.function.Predicate;

/** One test of a frame, or several that are joined. */
public interface FramePredicate {
    boolean matches(Frame frame, NetworkView view);

    /** A test of the packet behind so many VLAN tags. */
    static FramePredicate ofPacket(int tags, Predicate<NetworkView> test) {
        return (frame, view) -> test.test(view.behindTags(tags));
    }

    default FramePredicate and(FramePredicate other) {
        return (frame, view) -> matches(frame, view) && other.matches(frame, view);
    }

    default FramePredicate or(FramePredicate other) {
        return (frame, view) -> matches(frame, view) || other.matches(frame, view);
    }

    default FramePredicate negate() {
        return (frame, view) -> !matches(frame, view);
    }
}
