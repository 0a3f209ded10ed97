package dev.fadewire.bridge.internal.sim;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.serializers.LinkType;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A port of a link or medium whose frames come from, and go to, a simulator. */
public final class SimStation {
    private static final Pattern NAME = Pattern.compile("[\\w.\\[\\]-]{1,64}");

    private final String name;
    private final int order;
    private final String address;
    private @Nullable Ingress ingress;
    private @Nullable SimStation opposite;
    private @Nullable Session session;
    private int numberInSession;
    private int linkType = LinkType.ETHERNET;
    private Hello.Role role = Hello.Role.FRAMES;
    private boolean isDeserted;

    public SimStation(String name, int order, String address) {
        this.name = name;
        this.order = order;
        this.address = address;
    }

    /** Returns the name, if a station can have it. */
    public static String checkName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(
                    "'" + name + "' cannot name a station. Use up to 64 letters, digits and _ . - [ ].");
        }
        return name;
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
        return address;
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

    /** Whether its simulator has left a lockstep run, so that the frames still on their way are no surprise. */
    public boolean isDeserted() {
        return isDeserted;
    }

    public boolean sharesAir() {
        return ingress != null && ingress.sharesAir();
    }

    /** Its seed and counters, unless it has role 2. */
    public SessionHost.Tally tally() {
        return new SessionHost.Tally(
                ingress().settings().get(Setting.SEED), ingress().counters());
    }

    /** Whether its simulator carries its frames, and only asks for their fates. */
    public boolean asksFates() {
        return session != null && role != Hello.Role.FRAMES;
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

    /** Tells its simulator that one of its frames has been sent or given up. */
    public void sent(Packet packet, boolean hasGivenUp, long timeNanos) {
        if (session != null) {
            session.sent(numberInSession, packet, hasGivenUp, timeNanos);
        }
    }

    Hello.Role role() {
        return role;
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

    void take(Session newSession, int number, Hello.Claim claim) {
        session = newSession;
        numberInSession = number;
        linkType = claim.linkType();
        role = claim.role();
        if (claim.address() != 0 && ingress != null) {
            ingress.learn(claim.address());
        }
    }

    void free(boolean isForGood) {
        session = null;
        isDeserted = isForGood;
    }
}
