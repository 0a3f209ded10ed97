package dev.fadewire.emulator.internal.engine;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.medium.Medium;
import dev.fadewire.emulator.internal.medium.ReceptionModel;
import dev.fadewire.emulator.internal.medium.StationConfig;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.queue.PortQueue;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.time.TimedQueue;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An engine whose ports are the stations of one {@link Medium}. */
public final class MediumEngine<F extends Frame> extends Engine<F> {
    private final Medium<F> medium;

    public MediumEngine(List<Port> ports, Timeline timeline, Function<StationConfig, ReceptionModel> receptionModels) {
        super(ports, timeline);
        List<Medium.Member> members = ports.stream()
                .map(port -> new Medium.Member(
                        port.initial().queue(),
                        port.initial().station(),
                        port.streamOfSeed().apply(port.initial().seed())))
                .toList();
        medium = new Medium<>(members, stream(0, ports.get(0).initial().seed()).named("shadowing"), receptionModels);
        for (int port = 0; port < ports.size(); port++) {
            place(port, ports.get(port).initial());
        }
    }

    private MediumEngine(MediumEngine<F> original) {
        super(original);
        medium = new Medium<>(original.medium);
    }

    @Override
    public void learn(long address, int port) {
        medium.learn(address, port);
    }

    /** Gives the frames from one station to another a channel and a BPA of their own, which later changes leave alone. */
    public void setPairChannel(int sender, int receiver, ChannelModel channel, Optional<BpaCurve> bpa) {
        medium.setPairChannel(sender, receiver, channel, bpa);
    }

    /** The stations that can receive this one now, strongest first, each with the signal there in dBm. */
    public Map<Integer, Double> receiversOf(int port) {
        return medium.receiversOf(port, nowNanos());
    }

    /** One event of the medium may take a signal to several stations, each at its own time. */
    @Override
    public long nowNanos() {
        return Math.max(super.nowNanos(), medium.eventNanos());
    }

    @Override
    public void change(Change change) {
        medium.configure(change.port(), change.config().queue(), change.config().station());
        if (change.restartsChannel()) {
            medium.restartChannel(change.port());
        }
        if (change.reseeds()) {
            medium.reseed(change.port(), stream(change.port(), change.config().seed()));
        }
        if (change.moves()) {
            place(change.port(), change.config());
        }
    }

    @Override
    public PortStatus read(int port) {
        Map<String, Double> receiversDbm = new LinkedHashMap<>();
        receiversOf(port)
                .forEach((other, dbm) -> receiversDbm.put(ports().get(other).name(), dbm));
        PortStatus.OfStation station = new PortStatus.OfStation(
                medium.positionOf(port, nowNanos()), medium.latestRate(port).mbit(), receiversDbm);
        return PortStatus.of(queue(port), medium.latestTransmission(port), station);
    }

    @Override
    public boolean move(int port, Position position) {
        return move(port, Mobility.stayingAt(position));
    }

    @Override
    public boolean move(int port, Mobility mobility) {
        medium.place(port, mobility);
        return true;
    }

    /** On shared air, a frame's arrival is known only at its end. */
    @Override
    public long nextDeliveryNanos() {
        return TimedQueue.NEVER;
    }

    @Override
    public long outcomesKnownUntilNanos() {
        return medium.earliestStartOnAirNanos();
    }

    @Override
    public MediumEngine<F> copy() {
        return new MediumEngine<>(this);
    }

    @Override
    public void reseed(long seed) {
        for (int port = 0; port < ports().size(); port++) {
            medium.reseed(port, stream(port, seed));
        }
    }

    @Override
    PortQueue<F> queue(int port) {
        return medium.queue(port);
    }

    @Override
    boolean isSending(int port, long timeNanos) {
        return medium.isSending(port);
    }

    @Override
    void admit(int port, F frame, long timeNanos, FrameListener<F> listener) {
        medium.offer(port, frame, timeNanos, listener);
    }

    @Override
    long nextOwnEventNanos() {
        return medium.nextEventNanos();
    }

    @Override
    void runEvent(long timeNanos, long latestNanos, FrameListener<F> listener) {
        medium.runEvent(timeNanos, latestNanos, listener);
    }

    private void place(int port, PortConfig config) {
        Mobility mobility = config.mobility();
        if (mobility != null) {
            medium.place(port, mobility.drawn(stream(port, config.seed()).named("position")));
        }
    }
}
