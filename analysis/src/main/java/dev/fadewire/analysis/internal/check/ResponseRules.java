package dev.fadewire.analysis.internal.check;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.serializers.MacAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks that an ACK or CTS comes a SIFS after the frame that it answers, and is addressed to that frame's sender. It
 * also pairs each response with its request, which the other rules rely on.
 */
final class ResponseRules {
    /** A shorter gap cannot hide a whole exchange that the capture missed. */
    private static final long SHORTEST_EXCHANGE_NANOS = 100_000;

    /**
     * In a capture with no sign of a lost or missed frame, a response up to this late is still paired with its request.
     */
    private static final long LATEST_IF_LOSS_FREE_NANOS = 5_000_000;

    private final List<ObservedFrame> frames;
    private final boolean isLossFree;
    private final long toleranceNanos;
    private final Findings findings;

    /** Each sender's data frames, by their index in {@link #frames}. */
    private final Map<Long, NavigableMap<Integer, ObservedFrame>> bySender = new HashMap<>();

    private final Set<Long> addressed = new HashSet<>();

    private ResponseRules(List<ObservedFrame> frames, long toleranceNanos, Findings findings) {
        this.frames = frames;
        isLossFree = frames.stream().allMatch(frame -> frame.isReadable() && !frame.header.isRetry())
                && IntStream.range(0, frames.size())
                        .allMatch(i -> frames.get(i).isResponse()
                                == (i > 0 && frames.get(i - 1).expectsResponse()));
        this.toleranceNanos = toleranceNanos;
        this.findings = findings;
    }

    /** Returns how many ACKs answer a frame that the capture lacks. */
    static int check(List<ObservedFrame> frames, long toleranceNanos, Findings findings) {
        if (toleranceNanos >= DcfConfig.SIFS_NANOS) {
            findings.skip(
                    "the clock is too coarse: it is good to " + Findings.micros(toleranceNanos) + " only",
                    Rule.ACK_EARLY);
        }
        return new ResponseRules(frames, toleranceNanos, findings).check();
    }

    /** Pairs each response with the frame just before it, for a capture whose timestamps cannot be used. */
    static void pairByOrder(List<ObservedFrame> frames) {
        for (int i = 1; i < frames.size(); i++) {
            if (frames.get(i).isResponse()
                    && frames.get(i - 1).solicits(frames.get(i))
                    && frames.get(i - 1).header.transmitter()
                            == frames.get(i).header.receiver()) {
                pair(frames.get(i - 1), frames.get(i));
            }
        }
    }

    private int check() {
        List<Integer> unpaired = new ArrayList<>();
        Map<Long, ObservedFrame> latestBySender = new HashMap<>();
        for (int i = 0; i < frames.size(); i++) {
            ObservedFrame frame = frames.get(i);
            ObservedFrame request = frame.isResponse() ? latestBySender.get(frame.header.receiver()) : null;
            if (request != null
                    && request.solicits(frame)
                    && request.partner == null
                    && belongTogether(request, frame, frames.get(i - 1) == request)) {
                pair(request, frame);
            } else if (frame.isResponse()) {
                unpaired.add(i);
            } else {
                latestBySender.put(frame.header.transmitter(), frame);
                addressed.add(frame.header.receiver());
            }
            if (frame.header.carriesData()) {
                bySender.computeIfAbsent(frame.header.transmitter(), sender -> new TreeMap<>())
                        .put(i, frame);
            }
        }
        Map<Boolean, List<Integer>> byTiming =
                unpaired.stream().collect(Collectors.partitioningBy(this::followsAnotherOnTime));
        List<ObservedFrame> orphans = new ArrayList<>(
                requireNonNull(byTiming.get(false)).stream().map(frames::get).toList());
        Set<Long> unheard =
                orphans.stream().map(orphan -> orphan.header.receiver()).collect(Collectors.toSet());
        for (int i : requireNonNull(byTiming.get(true))) {
            ObservedFrame request = frames.get(i - 1);
            long receiver = frames.get(i).header.receiver();
            if (sendsDataAfter(request, i)
                    || !(unheard.contains(receiver) || mayHaveSentUnseen(receiver, i) || mayBeHidden(receiver, i))) {
                findings.add(
                        frames.get(i),
                        Rule.ACK_ADDRESS,
                        "the receiver of the answer to frame " + request.number,
                        new MacAddress(request.header.transmitter()).toString(),
                        new MacAddress(receiver).toString());
                pair(request, frames.get(i));
            } else {
                orphans.add(frames.get(i));
            }
        }
        boolean hasUnreadable = frames.stream().anyMatch(frame -> !frame.isReadable());
        return (int) orphans.stream()
                .filter(orphan -> orphan.is(MacHeader.Kind.ACK) || hasUnreadable)
                .count();
    }

    private boolean belongTogether(ObservedFrame request, ObservedFrame response, boolean areAdjacent) {
        if (!request.isTimed() || !response.isTimed()) {
            return areAdjacent;
        }
        long gapNanos = response.startNanos - request.endNanos();
        String subject = "the gap after frame " + request.number;
        if (gapNanos < request.sifsNanos() - toleranceNanos && gapNanos > -request.airtimeNanos()) {
            if (toleranceNanos < DcfConfig.SIFS_NANOS) {
                findings.add(
                        response,
                        Rule.ACK_EARLY,
                        subject,
                        Findings.micros(request.sifsNanos()),
                        Findings.micros(gapNanos));
            }
            return true;
        }
        if (gapNanos <= responseTimeoutNanos(request)) {
            return gapNanos >= 0;
        }
        // If the gap is longer still, the response may belong to a retry that the capture missed.
        if (areAdjacent
                && gapNanos
                        < Math.max(
                                isLossFree ? LATEST_IF_LOSS_FREE_NANOS : SHORTEST_EXCHANGE_NANOS,
                                request.airtimeNanos() + DcfConfig.DEFAULTS.difsNanos() + DcfConfig.SIFS_NANOS)) {
            findings.add(
                    response, Rule.ACK_LATE, subject, Findings.micros(request.sifsNanos()), Findings.micros(gapNanos));
            return true;
        }
        return false;
    }

    /** The sender waits for a SIFS and one slot, which allows for propagation both ways, and then gives up. */
    private long responseTimeoutNanos(ObservedFrame request) {
        return request.sifsNanos()
                + Math.max(DcfConfig.SHORT_SLOT_NANOS, toleranceNanos + DcfConfig.SHORT_SLOT_NANOS / 2);
    }

    private boolean followsAnotherOnTime(int index) {
        ObservedFrame response = frames.get(index);
        ObservedFrame request = frames.get(Math.max(0, index - 1));
        return index > 0
                && request.isIntact
                && request.solicits(response)
                && request.partner == null
                && request.isTimed()
                && response.isTimed()
                && Math.abs(response.startNanos - request.endNanos() - request.sifsNanos()) <= toleranceNanos
                && (index < 2
                        || !frames.get(index - 2).isTimed()
                        || frames.get(index - 2).endNanos() <= request.startNanos);
    }

    /** Whether the sender of an RTS sends its data after this CTS, which shows that it took the CTS as its own. */
    private boolean sendsDataAfter(ObservedFrame request, int index) {
        ObservedFrame next = frames.get(Math.min(index + 1, frames.size() - 1));
        return request.is(MacHeader.Kind.RTS)
                && next.header.carriesData()
                && next.sender() == request.sender()
                && next.isTimed()
                && next.startNanos - frames.get(index).endNanos() <= responseTimeoutNanos(request);
    }

    /**
     * Whether the response may be meant for a station that others address but the capture cannot hear. That is ruled
     * out if the request's sender went on to its next frame as if it had been acknowledged.
     */
    private boolean mayBeHidden(long station, int index) {
        ObservedFrame request = frames.get(index - 1);
        Map.Entry<Integer, ObservedFrame> next =
                bySender.getOrDefault(request.sender(), new TreeMap<>()).higherEntry(index);
        return addressed.contains(station)
                && station != request.header.receiver()
                && !bySender.containsKey(station)
                && (next == null || next.getValue().header.isRetry() || request.is(MacHeader.Kind.RTS));
    }

    /**
     * Whether the station may have sent a frame that collided with the request, so that the capture decoded one of the
     * two and the receiver the other.
     */
    private boolean mayHaveSentUnseen(long station, int index) {
        NavigableMap<Integer, ObservedFrame> own = bySender.get(station);
        if (own == null) {
            return false;
        }
        Map.Entry<Integer, ObservedFrame> before = own.lowerEntry(index);
        Map.Entry<Integer, ObservedFrame> after = own.higherEntry(index);
        return before == null
                || after == null
                || before.getValue().partner == null
                || frames.get(index).is(MacHeader.Kind.CTS)
                || (after.getValue().header.sequenceNumber()
                                        - before.getValue().header.sequenceNumber()
                                & 0xfff)
                        != 1
                || after.getValue().header.isRetry();
    }

    private static void pair(ObservedFrame request, ObservedFrame response) {
        request.partner = response;
        response.partner = request;
    }
}
