package dev.fadewire.bridge.internal.sim;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.serializers.LinkType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A port of a link or medium whose frames come from, and go to, a simulator. */
public final class SimStation {
    private final String name;
    private final int order;
    private final SimServer server;
    private @Nullable Ingress ingress;
    private @Nullable SimStation opposite;
    private @Nullable Session session;
    private int numberInSession;
    private int linkType = LinkType.ETHERNET;

    SimStation(String name, int order, SimServer server) {
        this.name = name;
        this.order = order;
        this.server = server;
    }

    /** Makes two stations known to each other as the ends of one link. */
    public static void pair(SimStation a, SimStation b) {
        a.opposite = b;
        b.opposite = a;
    }

    public String name() {
        return name;
    }

    /** Returns its index among the run's stations, which orders events at equal times. */
    public int order() {
        return order;
    }

    public String address() {
        return server.address();
    }

    public int linkType() {
        return linkType;
    }

    public void start(Ingress newIngress) {
        ingress = newIngress;
    }

    public boolean hasSimulator() {
        return session != null;
    }

    /** Whether its simulator carries its frames, and only asks for their fates. */
    public boolean asksFates() {
        return session != null && session.asksFates(numberInSession);
    }

    /** Passes a frame to its simulator, if that is there and reads. */
    public boolean deliver(Packet packet, long dueNanos) {
        return session != null && session.deliver(numberInSession, packet, dueNanos);
    }

    /** Tells its simulator that carrier sense has become busy or idle. */
    public void sense(boolean isBusy, long timeNanos) {
        if (session != null) {
            session.sense(numberInSession, isBusy, timeNanos);
        }
    }

    Ingress ingress() {
        return requireNonNull(ingress);
    }

    Optional<SimStation> opposite() {
        return Optional.ofNullable(opposite);
    }

    Optional<Session> session() {
        return Optional.ofNullable(session);
    }

    void take(Session newSession, int number, int wantedLinkType) {
        session = newSession;
        numberInSession = number;
        linkType = wantedLinkType;
    }

    void free() {
        session = null;
    }
}
