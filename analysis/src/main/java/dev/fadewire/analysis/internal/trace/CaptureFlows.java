package dev.fadewire.analysis.internal.trace;

import dev.fadewire.analysis.internal.fit.Trace;
import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.FrameFlag;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.ResizableDoubleArray;
import org.jspecify.annotations.Nullable;

/**
 * Extracts loss traces from a monitor capture, one for each sequence counter and rate. A frame counts as arrived if its
 * first attempt did. Sequence numbers that the sender used at another rate are left out, and beacons get their own
 * trace.
 */
public final class CaptureFlows {
    private static final long TIME_UNIT_NANOS = 1_024_000;
    private static final int BEACON_INTERVAL_OFFSET = 8;
    private static final int MIN_FRAMES_FOR_TIMING = 20;

    /**
     * A jump over at least this many numbers, in under a tenth of the time that they should take, means that the
     * counter restarted.
     */
    private static final int LEAST_RESTART = 256;

    /**
     * Identifies a sequence counter. A sender has one for each receiver and TID of unicast QoS data, and one for all
     * other frames.
     */
    private record Counter(MacAddress sender, @Nullable MacAddress receiver, int tid) {}

    private record FlowKind(double mbit, boolean isBeacon) {}

    /** The first attempts that one counter numbered, at one rate. */
    private static final class Flow {
        final BitSet positions = new BitSet();
        final ResizableDoubleArray seconds = new ResizableDoubleArray();
        final Set<MacAddress> receivers = new HashSet<>();
        long firstNanos;
        double beaconSeconds;
        boolean hasData;
    }

    private static final class SequenceSpace {
        final Dot11SequenceTracker tracker = new Dot11SequenceTracker();

        final Map<FlowKind, Flow> flows = new LinkedHashMap<>();
        /** The positions of the frames that were seen as retries. */
        final BitSet retried = new BitSet();

        long firstNanos;
        long latestNanos;
    }

    private final Map<Counter, SequenceSpace> sequences = new LinkedHashMap<>();

    public void add(CapturedFrame captured) {
        try {
            Optional<RadioFrame> radio = RadioFrame.find(
                            captured.linkType(), captured.data(), captured.originalLength())
                    .filter(found -> !found.isFlaggedBad() && found.fcs() != Fcs.Status.BAD);
            if (radio.isPresent()) {
                add(radio.get().frame(), radio.get().rateMbit().orElse(Double.NaN), captured.timeNanos());
            }
        } catch (FormatException unreadable) {
            // A frame that cannot be parsed counts as lost.
        }
    }

    /** Returns the traces, starting with the one in which most frames arrived. */
    public List<Trace> traces() {
        List<Trace> traces = new ArrayList<>();
        sequences.forEach((counter, sequence) ->
                sequence.flows.forEach((kind, flow) -> traces.add(traceOf(counter, sequence, kind, flow))));
        traces.sort(Comparator.comparingInt(trace -> -trace.arrived().cardinality()));
        return traces;
    }

    private void add(Dot11Frame frame, double mbit, long timeNanos) {
        // A QoS Null frame may carry any sequence number, so it is skipped.
        if (frame.sequence().isEmpty()
                || frame.fragment().orElse(0) != 0
                || frame.is(FrameKind.QOS_NULL)
                || frame.protocolVersion() != 0) {
            return;
        }
        MacAddress receiver = frame.receiver().orElseThrow();
        int tid = frame instanceof DataFrame data ? data.tid().orElse(-1) : -1;
        SequenceSpace sequence = sequences.computeIfAbsent(
                new Counter(frame.transmitter().orElseThrow(), tid < 0 || receiver.isGroup() ? null : receiver, tid),
                counter -> new SequenceSpace());
        int number = frame.sequence().getAsInt();
        int before = sequence.tracker.frames();
        long ahead = sequence.tracker.ahead(number);
        boolean isRestart = before > 1
                && ahead >= LEAST_RESTART
                && 10.0 * (double) (timeNanos - sequence.latestNanos) * before
                        < (double) ahead * (double) (sequence.latestNanos - sequence.firstNanos);
        int position = isRestart ? sequence.tracker.restartAt(number) : sequence.tracker.positionOf(number);
        sequence.firstNanos = before == 0 ? timeNanos : sequence.firstNanos;
        sequence.latestNanos = sequence.tracker.frames() > before ? timeNanos : sequence.latestNanos;
        if (position >= 0 && frame.has(FrameFlag.RETRY)) {
            sequence.retried.set(position);
        } else if (position >= 0) {
            boolean isBeacon =
                    frame.is(FrameKind.BEACON) && frame.body().limit() >= BEACON_INTERVAL_OFFSET + Short.BYTES;
            Flow flow = sequence.flows.computeIfAbsent(new FlowKind(mbit, isBeacon), kind -> new Flow());
            flow.firstNanos = flow.positions.isEmpty() ? timeNanos : flow.firstNanos;
            if (!flow.positions.get(position)) {
                flow.seconds.addElement((double) (timeNanos - flow.firstNanos) / 1e9);
            }
            flow.positions.set(position);
            flow.receivers.add(receiver);
            flow.hasData |= frame instanceof DataFrame;
            flow.beaconSeconds =
                    isBeacon ? (double) (TIME_UNIT_NANOS * Bytes.u16le(frame.body(), BEACON_INTERVAL_OFFSET)) / 1e9 : 0;
        }
    }

    private static Trace traceOf(Counter counter, SequenceSpace sequence, FlowKind kind, Flow flow) {
        String origin = counter.sender
                + (counter.receiver == null ? "" : " to " + counter.receiver)
                + (counter.tid < 0 ? "" : ", TID " + counter.tid)
                + (Double.isNaN(kind.mbit) ? "" : " at " + Decimals.plain(Math.rint(10 * kind.mbit) / 10) + " Mbit/s");
        Trace byNumbers = byNumbers(counter, sequence, flow, origin);
        return byTimestamps(flow, origin)
                .filter(paced -> paced.frames() < byNumbers.frames() || (kind.isBeacon && sequence.flows.size() > 1))
                .orElse(byNumbers);
    }

    /**
     * Finds the losses of a periodic flow from its timestamps, which works even if other frames share its sequence
     * counter.
     */
    private static Optional<Trace> byTimestamps(Flow flow, String origin) {
        double[] seconds = flow.seconds.getElements();
        double[] beacons = IntStream.range(1, seconds.length)
                .mapToDouble(i -> (seconds[i] - seconds[i - 1]) / flow.beaconSeconds)
                .toArray();
        boolean keepsInterval =
                flow.beaconSeconds > 0 && beacons.length > 0 && StatUtils.percentile(beacons, 50) > 0.75;
        Optional<int[]> positions;
        if (keepsInterval) {
            SequenceUnwrapper.checkUnlisted(
                    (long) DoubleStream.of(beacons).map(Math::abs).sum() - seconds.length);
            int[] steps = IntStream.concat(
                            IntStream.of(0),
                            DoubleStream.of(beacons).mapToInt(gap -> (int) Math.max(1, Math.round(gap))))
                    .toArray();
            Arrays.parallelPrefix(steps, Integer::sum);
            positions = Optional.of(steps);
        } else {
            // If few of its numbers are consecutive, the flow shares its counter with other frames.
            boolean hasNeighbours = flow.positions.stream()
                            .filter(position -> flow.positions.get(position + 1))
                            .count()
                    > seconds.length / 10;
            positions = hasNeighbours || seconds.length < MIN_FRAMES_FOR_TIMING
                    ? Optional.empty()
                    : SequenceUnwrapper.byTimes(seconds);
        }
        return positions.map(own -> {
            BitSet arrived = new BitSet();
            IntStream.of(own).forEach(arrived::set);
            return new Trace(
                    arrived,
                    arrived.length(),
                    new FrameIntervalEstimator().add(own, seconds, new BitSet()).nanos(),
                    origin,
                    keepsInterval ? "its beacon interval" : "its steady times",
                    keepsInterval
                            ? List.of()
                            : List.of(
                                    "the sequence numbers have gaps where the times have none, so the sender was taken to use them for other frames"));
        });
    }

    private static Trace byNumbers(Counter counter, SequenceSpace sequence, Flow flow, String origin) {
        BitSet own = flow.positions;
        BitSet foreign = new BitSet();
        sequence.flows.values().forEach(other -> foreign.or(other.positions));
        BitSet seen = (BitSet) foreign.clone();
        seen.or(sequence.retried);
        foreign.andNot(own);
        BitSet arrived = new BitSet();
        int frames = 0;
        for (int position = own.nextSetBit(0); position < own.length(); position = foreign.nextClearBit(position + 1)) {
            arrived.set(frames++, own.get(position));
        }
        double nanosPerPosition =
                (double) (sequence.latestNanos - sequence.firstNanos) / (sequence.tracker.frames() - 1);
        double spacingNanos = nanosPerPosition * (own.length() - 1 - own.nextSetBit(0)) / (frames - 1);
        int unseen = own.length()
                - own.nextSetBit(0)
                - seen.get(own.nextSetBit(0), own.length()).cardinality();
        boolean isShared =
                sequence.flows.size() > 1 || (counter.receiver == null && (flow.receivers.size() > 1 || !flow.hasData));
        return new Trace(
                arrived,
                frames,
                spacingNanos > 0 ? spacingNanos : Double.NaN,
                origin,
                "its sequence numbers",
                unseen > 0 && isShared
                        ? List.of(
                                unseen
                                        + " of the lost frames are numbers that the capture never shows. The sender uses this counter for other frames too, so the loss may be lower by as many")
                        : List.of());
    }
}
