package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.Written;
import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.frame.Frame;
import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.SentFrame;
import dev.fadewire.emulator.internal.options.plan.RunningPlan;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.queue.FrameListener;
import dev.fadewire.emulator.internal.simulation.Simulation;
import dev.fadewire.emulator.internal.simulation.SyntheticFrame;
import dev.fadewire.serializers.MacAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A medium for tests, with a listener that records every event. */
final class MediumRig implements FrameListener<Frame> {
    /** A frame that goes on the air at once. */
    record Raw(int mpduBytes, MacHeader header) implements Frame {
        @Override
        public int bytes() {
            return mpduBytes;
        }

        @Override
        public boolean isRaw() {
            return true;
        }
    }

    /** A PPDU as its addressee received it. */
    record Aired(
            int sender,
            MacHeader header,
            PhyRate rate,
            long startNanos,
            long endNanos,
            Fate fate,
            double lossProbability,
            double signalDbm,
            String why,
            BitSet errorBits) {}

    final MediumEngine<Frame> medium;
    final List<Aired> aired = new ArrayList<>();
    final List<Long> deliveries = new ArrayList<>();
    final List<Integer> receivers = new ArrayList<>();

    MediumRig(String common, String... own) {
        this(Written.medium(common, own).start());
    }

    MediumRig(RunningPlan<Frame> running) {
        medium = (MediumEngine<Frame>) running.engine();
        IntStream.range(0, medium.ports().size()).forEach(port -> medium.learn(Simulation.addressOf(port), port));
    }

    /** Sends a frame. The destination -1 means broadcast. */
    MediumRig send(int from, int to, int bytes, long timeNanos) {
        medium.offer(from, new SyntheticFrame(from, bytes, header(from, to), timeNanos), timeNanos, this);
        return this;
    }

    /** A frame that asks for no ACK. */
    MediumRig sendRaw(int from, int to, int mpduBytes, long timeNanos) {
        medium.offer(
                from,
                new Raw(
                        mpduBytes,
                        new MacHeader(
                                MacHeader.Kind.UNACKNOWLEDGED,
                                Simulation.addressOf(to),
                                Simulation.addressOf(from),
                                0,
                                0,
                                false)),
                timeNanos,
                this);
        return this;
    }

    MediumRig finish() {
        medium.advance(Long.MAX_VALUE / 2, this);
        aired.sort(Comparator.comparingLong(Aired::startNanos));
        return this;
    }

    List<Aired> of(int sender, MacHeader.Kind kind) {
        return aired.stream()
                .filter(frame -> frame.sender == sender && frame.header.kind() == kind)
                .toList();
    }

    @Override
    public void ppduOutcome(SentFrame<Frame> sent, Transmission reception) {
        aired.add(new Aired(
                sent.sender(),
                sent.header(),
                reception.phyRate(),
                reception.startNanos(),
                reception.startNanos() + reception.durationNanos(),
                reception.fate(),
                reception.lossProbability(),
                reception.signalDbm(),
                reception.channelState(),
                (BitSet) reception.errorBits().clone()));
    }

    @Override
    public Frame copyFor(int station, SentFrame<Frame> sent, Transmission reception) {
        receivers.add(station);
        return sent.frame();
    }

    @Override
    public void delivered(int port, Frame frame, long timeNanos) {
        deliveries.add(timeNanos);
    }

    private static MacHeader header(int from, int to) {
        return MacHeader.between(
                Simulation.addressOf(from), to < 0 ? MacAddress.BROADCAST.bits() : Simulation.addressOf(to));
    }
}
