package dev.fadewire.bridge.internal.sim;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Connection;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.relay.Ingress;
import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One simulator's connection: a HELLO, then frames and time, then an END or an ERROR. */
final class Session extends Connection implements TimeSync.Simulator {
    private static final long HELLO_MILLIS = 5000;

    /** Leaves room for any delay on top. */
    private static final long LATEST_NANOS = Long.MAX_VALUE / 2;

    private final SimServer server;
    private final Consumer<String> warnings;
    private List<SimStation> stations = List.of();
    private List<Message.Claim> claims = List.of();
    private String name = "";
    private TimeSync.@Nullable SimulatorClock clock;
    private long latestNanos;
    private boolean hasWarnedOfLength;
    private long awaitingHelloMillis;

    Session(Loop loop, SimServer server, Consumer<String> warnings) {
        super(loop);
        this.server = server;
        this.warnings = warnings;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<SimStation> stations() {
        return stations;
    }

    @Override
    public void grant(long horizonNanos) {
        send(new Message.Time(MessageType.GRANT, horizonNanos));
    }

    @Override
    public void notice(String text) {
        if (hasRoom()) {
            send(new Message.Text(MessageType.NOTICE, text));
        }
    }

    @Override
    public void dismiss(String reason) {
        finish(MessageType.END, reason);
    }

    @Override
    public void abort(String reason) {
        finish(MessageType.ERROR, reason);
    }

    boolean asksFates(int station) {
        return claims.get(station).asksFates();
    }

    /**
     * Sends a frame to the simulator. In lockstep it is buffered until the next GRANT, and the window bounds how many
     * there are.
     */
    boolean deliver(int station, Packet packet, long dueNanos) {
        if (packet.frame().limit() > LONGEST_MESSAGE - Codec.FRAME_HEADER_BYTES) {
            if (!hasWarnedOfLength) {
                hasWarnedOfLength = true;
                onStall(
                        "cannot be sent a frame that a conversion has made too long for a message, so that counts as undeliverable; send shorter frames");
            }
            return false;
        }
        boolean isRealTime = server.timeSync().mode() == ClockMode.REAL_TIME;
        if (isRealTime && !hasRoomForFrame()) {
            return false;
        }
        RadioFields radio = packet.note() instanceof Reception reception ? RadioFields.of(reception) : RadioFields.NONE;
        queue(new Message.OnAir(
                MessageType.FRAME, clock().deliveryTime(dueNanos), station, packet.linkType(), radio, packet.frame()));
        if (isRealTime) {
            flush();
        }
        return true;
    }

    void sense(int station, boolean isBusy, long timeNanos) {
        Message carrier = new Message.Carrier(clock().deliveryTime(timeNanos), station, isBusy);
        if (server.timeSync().mode() == ClockMode.LOCKSTEP) {
            queue(carrier);
        } else if (hasRoom()) {
            send(carrier);
        }
    }

    @Override
    protected void onOpen() {
        name = "the client at " + peerAddress();
        if (!server.admit(this)) {
            fail("was turned away, since too many others have yet to say HELLO");
        }
    }

    @Override
    protected void onMessage(ByteBuffer bytes) throws FormatException {
        Message message = Codec.read(bytes);
        if (clock == null) {
            if (!(message instanceof Message.Hello hello)) {
                throw new FormatException("began with a message of type " + message.type() + ", and not with HELLO");
            }
            welcome(hello);
            return;
        }
        switch (message.type()) {
            case MessageType.FRAME -> transmit((Message.OnAir) message);
            case MessageType.ASK -> answer((Message.OnAir) message);
            case MessageType.MOVE -> move((Message.Move) message);
            case MessageType.ADVANCE -> advance(((Message.Time) message).nanos());
            case MessageType.END -> leave();
            case MessageType.ERROR ->
                throw new FormatException("reported an error: " + ((Message.Text) message).text());
            default ->
                throw new FormatException("sent a message of type " + message.type() + ", which it may not send now");
        }
    }

    @Override
    protected void onBatchEnd() {
        flush();
        for (int i = 0; i < stations.size(); i++) {
            stations.get(i).ingress().endBatch();
        }
    }

    @Override
    protected void onFault(String phrase) {
        TimeSync.SimulatorClock former = clock;
        String sentence = name + " " + phrase;
        abort(sentence);
        if (former == null) {
            warnings.accept(sentence + ".");
        } else {
            former.onDisconnect(sentence);
        }
    }

    @Override
    protected void onStall(String phrase) {
        warnings.accept(name + " " + phrase + ".");
    }

    @Override
    protected void onTick(long silentMillis) {
        if (clock != null) {
            clock.tick(silentMillis);
            return;
        }
        awaitingHelloMillis += TICK_MILLIS;
        if (awaitingHelloMillis >= HELLO_MILLIS) {
            fail("sent no HELLO within " + HELLO_MILLIS / 1000 + " seconds");
        }
    }

    private void welcome(Message.Hello hello) throws FormatException {
        stations = server.check(hello);
        claims = hello.claims();
        name = (hello.simulator().isBlank() ? "a simulator" : hello.simulator())
                + stations.stream()
                        .map(SimStation::name)
                        .collect(Collectors.joining(", ", stations.size() == 1 ? " (station " : " (stations ", ")"));
        for (int number = 0; number < stations.size(); number++) {
            stations.get(number).take(this, number, claims.get(number).linkType());
        }
        clock = server.timeSync().join(this);
        send(new Message.Welcome(server.timeSync().mode().code(), clock.lookaheadNanos(), clock.firstHorizonNanos()));
    }

    private void transmit(Message.OnAir frame) throws FormatException {
        SimStation station = stationOf(frame, false);
        long linkNanos = linkTime(frame.timeNanos());
        Packet packet = station.ingress()
                .copyOf(frame.linkType(), frame.payload(), frame.radio().toHints());
        clock().submit(station, linkNanos, timeNanos -> station.ingress().receiveAt(packet, timeNanos));
    }

    private void answer(Message.OnAir ask) throws FormatException {
        Ingress ingress = stationOf(ask, true).ingress();
        requireReading();
        long endNanos = linkTime(ask.timeNanos());
        long durationNanos = Math.min(endNanos, ask.radio().durationNanos());
        Packet packet =
                ingress.copyOf(ask.linkType(), ask.payload(), ask.radio().toHints());
        Reception reception = ingress.decideFate(packet, endNanos - durationNanos, durationNanos);
        queue(new Message.OnAir(
                MessageType.FATE,
                ask.timeNanos(),
                ask.station(),
                ask.linkType(),
                RadioFields.of(reception),
                Bytes.NONE));
    }

    private void move(Message.Move move) throws FormatException {
        SimStation station = station(move.station());
        Position position = move.position();
        if (!Double.isFinite(position.x() + position.y() + position.z())) {
            throw new FormatException("moved the station '" + station.name()
                    + "' to a position with a coordinate that is no number (NaN or infinite)");
        }
        long linkNanos = linkTime(move.timeNanos());
        if (station.asksFates()) {
            station.ingress().moveAt(position, linkNanos); // applied at once, as its ASKs are, to keep their order
        } else {
            clock().submit(station, linkNanos, timeNanos -> station.ingress().moveAt(position, timeNanos));
        }
    }

    private void advance(long timeNanos) throws FormatException {
        if (server.timeSync().mode() == ClockMode.LOCKSTEP) {
            requireReading();
        }
        requireNotPast(timeNanos);
        clock().advance(timeNanos > LATEST_NANOS ? TimedQueue.NEVER : timeNanos);
    }

    private void leave() {
        TimeSync.SimulatorClock former = clock();
        dismiss("");
        former.leave();
    }

    private long linkTime(long timeNanos) throws FormatException {
        requireNotPast(timeNanos);
        if (timeNanos > LATEST_NANOS) {
            throw new FormatException("sent the time " + timeNanos + " ns, past the limit of 2^62");
        }
        latestNanos = timeNanos;
        return clock().linkTime(timeNanos);
    }

    private void requireNotPast(long timeNanos) throws FormatException {
        if (timeNanos < latestNanos) {
            throw new FormatException("sent a time in the past: " + timeNanos + " ns, after " + latestNanos + " ns");
        }
    }

    /** Refuses a simulator that does not read, since the answers would pile up without limit. */
    private void requireReading() throws FormatException {
        if (!hasRoom()) {
            throw new FormatException("asks for more without reading the answers");
        }
    }

    private SimStation stationOf(Message.OnAir frame, boolean asksFate) throws FormatException {
        SimStation station = station(frame.station());
        SimServer.checkLinkType(frame.linkType());
        if (asksFates(frame.station()) != asksFate) {
            throw new FormatException(
                    "sent " + (asksFate ? "an ASK" : "a FRAME") + " for the station '" + station.name()
                            + "', whose role in HELLO does not allow it; send FRAME for role 0, and ASK for role 1");
        }
        return station;
    }

    private SimStation station(int number) throws FormatException {
        if (number >= stations.size()) {
            throw new FormatException(
                    "named station number " + number + ", but its stations are 0 to " + (stations.size() - 1));
        }
        return stations.get(number);
    }

    private void finish(int type, String reason) {
        queue(new Message.Text(type, reason));
        end();
        stations.forEach(SimStation::free);
        stations = List.of();
        clock = null;
        server.forget(this);
    }

    private void send(Message message) {
        queue(message);
        flush();
    }

    private void queue(Message message) {
        queue(Codec.write(message, compose()));
    }

    private TimeSync.SimulatorClock clock() {
        return requireNonNull(clock);
    }
}
