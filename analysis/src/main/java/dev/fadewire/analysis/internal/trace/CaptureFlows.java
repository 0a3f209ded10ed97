package dev.fadewire.analysis.internal.trace;

import static java.util.Objects.requireNonNull;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.text.Units;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The traces in a monitor capture: one for each sequence counter and rate. A frame counts as arrived if its first attempt
 * did. Numbers that the sender used at another rate are no part of the trace.
 */
public final class CaptureFlows {
    private static final int SEQUENCE_NUMBERS = 4096;

    /** A jump over so many numbers, in a tenth of the time that they should take, is a restart. */
    private static final int LEAST_RESTART = 256;

    /** QoS data for one station has a counter for each receiver and TID. All else shares one. */
    private record Counter(MacAddress sender, @Nullable MacAddress receiver, int tid) {}

    private static final class Sequence {
        final Numbering numbering = new Numbering(SEQUENCE_NUMBERS);

        /** By rate, the places of first attempts. */
        final Map<Double, BitSet> firstAttempts = new LinkedHashMap<>();

        long firstNanos;
        long latestNanos;
    }

    private final Map<Counter, Sequence> sequences = new LinkedHashMap<>();

    public void add(CapturedFrame captured) {
        try {
            Optional<RadioFrame> radio = RadioFrame.find(
                            captured.linkType(), captured.data(), captured.originalLength())
                    .filter(found -> !found.isFlaggedBad() && (found.fcs() != Fcs.Status.BAD || found.hasBlankFcs()));
            if (radio.isPresent()) {
                add(radio.get().frame(), radio.get().rateMbit().orElse(Double.NaN), captured.timeNanos());
            }
        } catch (FormatException unreadable) {
            // Then it has not arrived.
        }
    }

    /** The busiest comes first. */
    public List<Trace> traces() {
        List<Trace> traces = new ArrayList<>();
        sequences.forEach((counter, sequence) ->
                sequence.firstAttempts.keySet().forEach(mbit -> traces.add(traceOf(counter, sequence, mbit))));
        traces.sort(Comparator.comparingInt(trace -> -trace.arrived().cardinality()));
        return traces;
    }

    private void add(Dot11Frame frame, double mbit, long timeNanos) {
        // A QoS Null may have any number.
        if (frame.sequence().isEmpty()
                || frame.fragment().orElse(0) != 0
                || frame.is(FrameKind.QOS_NULL)
                || frame.protocolVersion() != 0) {
            return;
        }
        MacAddress receiver = frame.receiver().orElseThrow();
        int tid = frame instanceof DataFrame data ? data.tid().orElse(-1) : -1;
        Sequence sequence = sequences.computeIfAbsent(
                new Counter(frame.transmitter().orElseThrow(), tid < 0 || receiver.isGroup() ? null : receiver, tid),
                counter -> new Sequence());
        int number = frame.sequence().getAsInt();
        int before = sequence.numbering.frames();
        long ahead = sequence.numbering.ahead(number);
        boolean isRestart = before > 1
                && ahead >= LEAST_RESTART
                && 10.0 * (double) (timeNanos - sequence.latestNanos) * before
                        < (double) ahead * (double) (sequence.latestNanos - sequence.firstNanos);
        int place = isRestart ? sequence.numbering.restartAt(number) : sequence.numbering.placeOf(number);
        sequence.firstNanos = before == 0 ? timeNanos : sequence.firstNanos;
        sequence.latestNanos = sequence.numbering.frames() > before ? timeNanos : sequence.latestNanos;
        if (place >= 0 && !frame.has(FrameFlag.RETRY)) {
            sequence.firstAttempts.computeIfAbsent(mbit, rate -> new BitSet()).set(place);
        }
    }

    private static Trace traceOf(Counter counter, Sequence sequence, Double mbit) {
        BitSet own = requireNonNull(sequence.firstAttempts.get(mbit));
        BitSet foreign = new BitSet();
        sequence.firstAttempts.values().forEach(foreign::or);
        foreign.andNot(own);
        BitSet arrived = new BitSet();
        int frames = 0;
        for (int place = own.nextSetBit(0); place < own.length(); place = foreign.nextClearBit(place + 1)) {
            arrived.set(frames++, own.get(place));
        }
        double nanosPerPlace =
                (double) (sequence.latestNanos - sequence.firstNanos) / (sequence.numbering.frames() - 1);
        double spacingNanos = nanosPerPlace * (own.length() - 1 - own.nextSetBit(0)) / (frames - 1);
        String origin = counter.sender
                + (counter.receiver == null ? "" : " to " + counter.receiver)
                + (counter.tid < 0 ? "" : ", TID " + counter.tid)
                + (mbit.isNaN() ? "" : " at " + Units.plain(Math.rint(10 * mbit) / 10) + " Mbit/s");
        return new Trace(arrived, frames, spacingNanos > 0 ? spacingNanos : Double.NaN, origin);
    }
}
