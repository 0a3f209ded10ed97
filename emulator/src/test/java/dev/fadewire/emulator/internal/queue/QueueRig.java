package dev.fadewire.emulator.internal.queue;

import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.engine.Engine;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.serializers.ethernet.EthernetFrame;
import dev.fadewire.serializers.internal.ip.NetworkView;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** A link, or two stations, that UDP datagrams are offered to. It records what becomes of each. */
final class QueueRig implements FrameListener<QueueRig.Datagram> {
    static final long MILLI = 1_000_000;

    /** An ECN-capable datagram, whose flow is its source port. */
    record Datagram(int id, int flow, int bytes, long offeredNanos) implements Frame {
        @Override
        public int mpduBytes() {
            return bytes;
        }

        @Override
        public NetworkView network() {
            ByteBuffer packet = ByteBuffer.allocate(28).putShort(0, (short) 0x4502);
            packet.put(9, (byte) NetworkView.UDP).putShort(20, (short) flow);
            return new NetworkView().wrap(packet, 0, EthernetFrame.IPV4);
        }

        @Override
        public MacHeader header() {
            return MacHeader.between(Simulation.addressOf(0), Simulation.addressOf(1));
        }
    }

    record Outcome(Datagram frame, long timeNanos) {
        double delayMillis() {
            return (double) (timeNanos - frame.offeredNanos) / MILLI;
        }
    }

    final RunningPlan<Datagram> running;
    final Engine<Datagram> engine;
    final List<Outcome> delivered = new ArrayList<>();
    final List<Outcome> lost = new ArrayList<>();
    final List<Integer> transmitted = new ArrayList<>();
    private int offered;

    QueueRig(String options) {
        Settings settings = Written.settings(options);
        running = Plan.link("test", settings, settings, List.of()).start();
        engine = running.engine();
    }

    /** Goes on from a copy of another's engine. */
    QueueRig(QueueRig original) {
        running = null;
        engine = original.engine.copy();
        delivered.addAll(original.delivered);
        lost.addAll(original.lost);
        offered = original.offered;
    }

    QueueRig offer(int frames, int flow, int bytes, long timeNanos) {
        for (int i = 0; i < frames; i++) {
            engine.offer(0, new Datagram(offered++, flow, bytes, timeNanos), timeNanos, this);
        }
        return this;
    }

    /** Offers frames of 1000 bytes from now on, to so many flows in turn. */
    QueueRig stream(int frames, int flows, long gapNanos) {
        long startNanos = engine.nowNanos();
        for (int i = 0; i < frames; i++) {
            offer(1, i % flows, 1000, startNanos + i * gapNanos);
        }
        return this;
    }

    QueueRig change(String options) {
        running.change(0, Written.settings(options));
        return this;
    }

    QueueRig finish() {
        engine.advance(Long.MAX_VALUE / 2, this);
        return this;
    }

    Counters counters() {
        return engine.counters(0);
    }

    List<Outcome> deliveredOf(int flow) {
        return delivered.stream().filter(each -> each.frame.flow == flow).toList();
    }

    @Override
    public void transmitted(int port, Datagram frame, Transmission transmission, boolean arrives) {
        transmitted.add(frame.id);
    }

    @Override
    public void delivered(int port, Datagram frame, long timeNanos) {
        delivered.add(new Outcome(frame, timeNanos));
    }

    @Override
    public void lost(int port, Datagram frame, DropReason reason) {
        lost.add(new Outcome(frame, engine.nowNanos()));
    }
}
