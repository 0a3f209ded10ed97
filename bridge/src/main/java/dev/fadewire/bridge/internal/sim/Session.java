package dev.fadewire.bridge.internal.sim;

import static java.util.Objects.requireNonNull;

import dev.fadewire.bridge.internal.frame.FrameTag;
import dev.fadewire.bridge.internal.frame.Packet;
import dev.fadewire.bridge.internal.io.Connection;
import dev.fadewire.bridge.internal.io.Failures;
import dev.fadewire.bridge.internal.io.Loop;
import dev.fadewire.bridge.internal.relay.Reception;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.LinkType;
import dev.fadewire.serializers.internal.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One simulator's connection: a HELLO with its options, then frames and time, then an END or an ERROR. */
public final class Session extends Connection implements TimeSync.Simulator {
    private static final long HELLO_MILLIS = 5000;
    private static final int MOST_OPTIONS = 1_000_000;
    private static final int MOST_STATIONS_NAMED = 12;

    /** What a session has from its WELCOME until its end. */
    private record Joined(SessionHost.Run run, TimeSync.SimulatorClock clock, StationRequests requests) {}

    private final SessionHost host;
    private final Consumer<String> warnings;
    private final LongConsumer tagOwner = this::release;
    private final List<Hello.Option> options = new ArrayList<>();
    private final List<String> earlyNotices = new ArrayList<>();
    private List<SimStation> stations = List.of();
    private String name = "";
    private int version = 1;
    private @Nullable Hello hello;
    private @Nullable Joined joined;
    private boolean isFinished;
    private boolean hasWarnedOfLength;
    private long awaitingHelloMillis;

    public Session(Loop loop, SessionHost host, Consumer<String> warnings) {
        super(loop);
        this.host = host;
        this.warnings = warnings;
    }

    static void checkLinkType(int linkType) throws FormatException {
        if (linkType != LinkType.ETHERNET && linkType != LinkType.DOT11 && linkType != LinkType.RADIOTAP) {
            throw new FormatException("names the unknown kind of frame " + linkType + "; use 1, 105 or 127");
        }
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
    public boolean takesOpenHorizon() {
        return hello != null && hello.takesOpenHorizon();
    }

    @Override
    public void grant(long horizonNanos) {
        send(new Message.Time(MessageType.GRANT, horizonNanos));
    }

    /** A notice that comes before the WELCOME waits for it. */
    @Override
    public void notice(String text) {
        if (joined == null) {
            earlyNotices.add(text);
        } else if (hasRoom()) {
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

    /**
     * Sends a frame to the simulator. In lockstep it is buffered until the next GRANT, and the window bounds how many
     * there are.
     */
    boolean deliver(int station, Packet packet, long dueNanos) {
        if (packet.frame().limit() > LONGEST_MESSAGE - Codec.frameHeaderBytes(version)) {
            if (!hasWarnedOfLength) {
                hasWarnedOfLength = true;
                onStall(
                        "cannot be sent a frame that a conversion has made too long for a message, so that counts as undeliverable; send shorter frames");
            }
            return false;
        }
        if (isRealTime() && !hasRoomForFrame()) {
            return false;
        }
        RadioFields radio = packet.note() instanceof Reception reception ? RadioFields.of(reception) : RadioFields.NONE;
        post(new Message.OnAir(
                MessageType.FRAME,
                deliveryTime(dueNanos),
                station,
                packet.linkType(),
                radio,
                tagOf(packet),
                packet.frame()));
        return true;
    }

    void sense(int station, boolean isBusy, long timeNanos) {
        if (!isRealTime() || hasRoom()) {
            post(new Message.Carrier(deliveryTime(timeNanos), station, isBusy));
        }
    }

    void sent(int station, Packet packet, boolean hasGivenUp, long timeNanos) {
        if (version > 1 && (!isRealTime() || hasRoom())) {
            post(new Message.OnAir(
                    MessageType.SENT,
                    deliveryTime(timeNanos),
                    station,
                    packet.linkType(),
                    hasGivenUp ? RadioFields.GIVEN_UP : RadioFields.NONE,
                    tagOf(packet),
                    hasGivenUp ? packet.frame() : Bytes.NONE));
        }
    }

    @Override
    protected void onOpen() {
        name = "the client at " + peerAddress();
        if (!host.admit(this)) {
            fail("was turned away, since too many others have yet to say HELLO");
        }
    }

    @Override
    protected void onMessage(ByteBuffer bytes) throws FormatException {
        Message message = Codec.read(bytes, version);
        if (joined == null) {
            shakeHands(message);
            return;
        }
        StationRequests requests = joined.requests;
        switch (message.type()) {
            case MessageType.FRAME -> requests.transmit((Message.OnAir) message);
            case MessageType.ASK -> answer(requests.answer((Message.OnAir) message));
            case MessageType.HEAR -> answer(requests.answer((Message.Hear) message));
            case MessageType.MOVE -> requests.move((Message.Move) message);
            case MessageType.ADVANCE -> {
                if (!isRealTime()) {
                    requireReading();
                }
                requests.advance(((Message.Time) message).nanos());
            }
            case MessageType.COUNT -> {
                requireReading();
                queueCounters(joined);
            }
            case MessageType.END -> {
                TimeSync.SimulatorClock clock = joined.clock;
                dismiss("");
                clock.leave();
            }
            case MessageType.ERROR ->
                throw new FormatException("reported an error: " + ((Message.Text) message).text());
            default ->
                throw new FormatException("sent a message of type " + message.type() + ", which it may not send now");
        }
    }

    @Override
    protected void onBatchEnd() {
        flush();
        if (joined != null && isRealTime()) {
            for (int i = 0; i < stations.size(); i++) {
                stations.get(i).ingress().endBatch();
            }
        }
    }

    @Override
    protected void onFault(String phrase) {
        Joined former = joined;
        String sentence = name + " " + phrase;
        abort(sentence);
        if (former == null) {
            warnings.accept(sentence + ".");
        } else {
            former.clock.onDisconnect(sentence);
        }
    }

    @Override
    protected void onStall(String phrase) {
        warnings.accept(name + " " + phrase + ".");
    }

    @Override
    protected void onTick(long silentMillis) {
        if (joined != null) {
            joined.clock.tick(silentMillis);
            return;
        }
        awaitingHelloMillis += TICK_MILLIS;
        if (awaitingHelloMillis >= HELLO_MILLIS) {
            fail("sent no " + (hello == null ? "" : "whole ") + "HELLO within " + HELLO_MILLIS / 1000 + " seconds");
        }
    }

    private void shakeHands(Message message) throws FormatException {
        if (hello == null && message instanceof Hello first) {
            hello = first;
            version = first.version();
            name = version > 1 && !first.simulator().isBlank() ? first.simulator() : name;
            for (Hello.Claim claim : first.claims()) {
                checkLinkType(claim.linkType());
            }
            host.checkHello(first);
            if (first.optionCount() > MOST_OPTIONS) {
                throw new FormatException("has " + first.optionCount() + " options, but the limit is " + MOST_OPTIONS);
            }
        } else if (hello != null && message instanceof Hello.Option option) {
            options.add(option);
        } else {
            throw new FormatException(
                    hello == null
                            ? "began with a message of type " + message.type() + ", and not with HELLO"
                            : "sent fewer SET messages than its HELLO has announced");
        }
        if (options.size() == hello.optionCount()) {
            try {
                welcome(hello, host.enter(hello, options, this::notice));
            } catch (InputException refusal) {
                abort(String.valueOf(refusal.getMessage()));
                warnings.accept(String.valueOf(refusal.getMessage()));
            }
        }
    }

    private void welcome(Hello first, SessionHost.Run run) {
        stations = run.stations();
        name = (first.simulator().isBlank() ? "a simulator" : first.simulator()) + listStations();
        for (int number = 0; number < stations.size(); number++) {
            stations.get(number).take(this, number, first.claims().get(number));
        }
        TimeSync.SimulatorClock clock = run.timeSync().join(this);
        joined = new Joined(run, clock, new StationRequests(run, clock, tagOwner, version));
        send(new Message.Welcome(
                run.timeSync().mode().code(),
                clock.lookaheadNanos(),
                clock.firstHorizonNanos(),
                stations.stream().map(SimStation::sharesAir).toList()));
        earlyNotices.forEach(this::notice);
    }

    private String listStations() {
        return stations.size() > MOST_STATIONS_NAMED
                ? " (" + stations.size() + " stations)"
                : stations.stream()
                        .map(SimStation::name)
                        .collect(Collectors.joining(", ", stations.size() == 1 ? " (station " : " (stations ", ")"));
    }

    private void answer(Message fate) throws FormatException {
        requireReading();
        queue(fate);
    }

    private void queueCounters(Joined now) {
        now.clock.settle();
        List<SessionHost.Tally> tallies = now.run.counters().get();
        for (int station = 0; station < tallies.size(); station++) {
            queue(new Message.Counted(station, tallies.get(station).values()));
        }
    }

    /** Refuses a simulator that does not read, since the answers would pile up without limit. */
    private void requireReading() throws FormatException {
        if (!hasRoom()) {
            throw new FormatException("asks for more without reading the answers");
        }
    }

    private void finish(int type, String reason) {
        if (isFinished) {
            return;
        }
        isFinished = true;
        Message last = new Message.Text(type, reason);
        if (joined != null && version > 1 && type == MessageType.END) {
            queueCounters(joined);
        }
        try {
            host.leave(this);
        } catch (IOException e) {
            last = type == MessageType.ERROR ? last : new Message.Text(MessageType.ERROR, Failures.reason(e) + ".");
        }
        queue(last);
        end();
        stations.forEach(station -> station.free(!isRealTime()));
        stations = List.of();
        joined = null;
    }

    private void release(long tag) {
        if (joined != null) {
            queue(new Message.Release(tag));
        }
    }

    private long tagOf(Packet packet) {
        FrameTag tag = packet.tag();
        return tag == null ? 0 : tag.valueFor(tagOwner);
    }

    private long deliveryTime(long dueNanos) {
        return requireNonNull(joined).clock.deliveryTime(dueNanos);
    }

    private boolean isRealTime() {
        return requireNonNull(joined).run.timeSync().mode() == ClockMode.REAL_TIME;
    }

    /** In lockstep, the message waits for the next GRANT. */
    private void post(Message message) {
        queue(message);
        if (isRealTime()) {
            flush();
        }
    }

    private void send(Message message) {
        queue(message);
        flush();
    }

    private void queue(Message message) {
        queue(Codec.write(message, version, compose()));
    }
}
