package dev.fadewire.bridge.internal.sim;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.FrameTag;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.channel.Hearing;
import dev.fadewire.emulator.internal.space.ConstantVelocity;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.util.function.LongConsumer;

/** Checks what a simulator asks of its stations, and passes it on: frames, fates, moves and the advance of its time. */
final class StationRequests {
    /** Leaves room for any delay on top. */
    private static final long LATEST_NANOS = Long.MAX_VALUE / 2;

    private final SessionHost.Run run;
    private final TimeSync.SimulatorClock clock;
    private final LongConsumer tagOwner;
    private long latestNanos;

    /** Whether a move on shared air still says where a station starts, and so goes before all frames. */
    private boolean isPlacing;

    StationRequests(SessionHost.Run run, TimeSync.SimulatorClock clock, LongConsumer tagOwner, int version) {
        isPlacing = version > 1;
        this.run = run;
        this.clock = clock;
        this.tagOwner = tagOwner;
    }

    void transmit(Message.OnAir frame) throws FormatException {
        SimStation station = station(frame.station());
        Session.checkLinkType(frame.linkType());
        if (station.role() == Hello.Role.PAIRS) {
            requireNonNull(run.pairs())
                    .announce(
                            frame.station(),
                            frame.tag(),
                            frame.linkType(),
                            frame.payload(),
                            frame.radio().toHints(),
                            linkTime(frame.timeNanos()),
                            frame.radio().durationNanos());
            return;
        }
        requireRole(station, Hello.Role.FRAMES, "a FRAME");
        long linkNanos = linkTime(frame.timeNanos());
        Packet packet = station.ingress()
                .copyOf(frame.linkType(), frame.payload(), frame.radio().toHints())
                .setTag(frame.tag() == 0 ? null : new FrameTag(frame.tag(), tagOwner));
        clock.submit(station, linkNanos, timeNanos -> station.ingress().receiveAt(packet, timeNanos));
        clock.noteSent(linkNanos);
    }

    Message answer(Message.OnAir ask) throws FormatException {
        SimStation station = station(ask.station());
        Session.checkLinkType(ask.linkType());
        requireRole(station, Hello.Role.FATES, "an ASK");
        long endNanos = linkTime(ask.timeNanos());
        long durationNanos = Math.min(endNanos, ask.radio().durationNanos());
        Packet packet = station.ingress()
                .copyOf(ask.linkType(), ask.payload(), ask.radio().toHints());
        Reception reception = station.ingress().decideFate(packet, endNanos - durationNanos, durationNanos);
        return new Message.OnAir(
                MessageType.FATE,
                ask.timeNanos(),
                ask.station(),
                ask.linkType(),
                RadioFields.of(reception),
                ask.tag(),
                Bytes.NONE);
    }

    Message answer(Message.Hear hear) throws FormatException {
        SimStation station = station(hear.station());
        requireRole(station, Hello.Role.PAIRS, "a HEAR");
        if (!(hear.chance() >= 0 && hear.chance() <= 1)) {
            throw new FormatException("gave a frame the chance " + hear.chance() + "; give one from 0 to 1");
        }
        long endNanos = linkTime(hear.timeNanos());
        long durationNanos = Math.min(endNanos, hear.durationNanos());
        Hearing hearing = new Hearing(
                endNanos - durationNanos,
                durationNanos,
                hear.chance(),
                hear.chanceAfterDraw(),
                RadioFields.dbm(hear.signalDbm()),
                RadioFields.dbm(hear.noiseDbm()));
        Reception reception = requireNonNull(run.pairs()).hear(hear.station(), hear.tag(), hearing);
        return new Message.OnAir(
                MessageType.FATE,
                hear.timeNanos(),
                hear.station(),
                station.linkType(),
                RadioFields.of(reception),
                hear.tag(),
                Bytes.NONE);
    }

    /** The move of a station whose frames the simulator carries applies at once, as its questions do, to keep their order. */
    void move(Message.Move move) throws FormatException {
        SimStation station = station(move.station());
        if (!Double.isFinite(move.position().metresTo(move.velocity()))) {
            throw new FormatException("moved the station '" + station.name()
                    + "' to a position with a coordinate that is no number (NaN or infinite)");
        }
        long linkNanos = linkTime(move.timeNanos());
        Mobility mobility = new ConstantVelocity(linkNanos, move.position(), move.velocity());
        switch (station.role()) {
            case FRAMES -> {
                if (isPlacing && linkNanos == 0 && station.sharesAir()) {
                    station.ingress().moveAt(mobility, linkNanos);
                } else {
                    clock.submit(
                            station, linkNanos, timeNanos -> station.ingress().moveAt(mobility, timeNanos));
                }
            }
            case FATES -> station.ingress().moveAt(mobility, linkNanos);
            case PAIRS -> requireNonNull(run.pairs()).move(move.station(), mobility);
        }
    }

    void advance(long timeNanos) throws FormatException {
        isPlacing = false;
        requireNotPast(timeNanos);
        clock.advance(timeNanos > LATEST_NANOS ? TimedQueue.NEVER : timeNanos);
    }

    private long linkTime(long timeNanos) throws FormatException {
        requireNotPast(timeNanos);
        if (timeNanos > LATEST_NANOS) {
            throw new FormatException("sent the time " + timeNanos + " ns, past the limit of 2^62");
        }
        latestNanos = timeNanos;
        return clock.linkTime(timeNanos);
    }

    private void requireNotPast(long timeNanos) throws FormatException {
        if (timeNanos < latestNanos) {
            throw new FormatException("sent a time in the past: " + timeNanos + " ns, after " + latestNanos + " ns");
        }
    }

    private static void requireRole(SimStation station, Hello.Role role, String message) throws FormatException {
        if (station.role() != role) {
            throw new FormatException("sent " + message + " for the station '" + station.name()
                    + "', whose role in HELLO does not allow it; send FRAME for role 0, and ASK for role 1");
        }
    }

    private SimStation station(int number) throws FormatException {
        if (number >= run.stations().size()) {
            throw new FormatException("named station number " + number + ", but its stations are 0 to "
                    + (run.stations().size() - 1));
        }
        return run.stations().get(number);
    }
}
