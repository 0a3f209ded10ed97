package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfOptions;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.capture.CaptureInterface;
import dev.fadewire.serializers.capture.CapturedFrame;
import dev.fadewire.serializers.dot11.RadioFrame;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Applies all rules to a capture. Each channel of each interface is an air of its own. */
public final class MacCheck {
    private static final Rule[] TIMING = {Rule.ACK_EARLY, Rule.ACK_LATE, Rule.ACK_ADDRESS, Rule.DIFS, Rule.NAV};

    private record Channel(CaptureInterface source, int mhz) {}

    private final Map<Channel, List<ObservedFrame>> byChannel = new LinkedHashMap<>();
    private long frames;

    /** Frames that are not 802.11 count for the numbers alone. */
    public void add(CapturedFrame frame) {
        frames++;
        try {
            RadioFrame.find(frame.linkType(), frame.data(), frame.originalLength())
                    .ifPresent(radio -> byChannel
                            .computeIfAbsent(
                                    new Channel(
                                            frame.source(), radio.frequencyMhz().orElse(0)),
                                    channel -> new ArrayList<>())
                            .add(new ObservedFrame(frames, frame, radio)));
        } catch (FormatException brokenRadioHeader) {
            // It says nothing of the MAC.
        }
    }

    /** The options give the DIFS. */
    public CheckResult judge(DcfOptions options) {
        Findings notes = new Findings();
        Set<String> marks = new LinkedHashSet<>();
        byChannel.values().forEach(air -> judge(air, options, notes).ifPresent(stamps -> marks.add(stamps.mark().key)));
        return notes.verdict(
                byChannel.values().stream().mapToLong(List::size).sum(),
                marks.isEmpty() ? "unknown" : String.join(", ", marks));
    }

    private static Optional<TimestampModel> judge(List<ObservedFrame> air, DcfOptions options, Findings notes) {
        TxopDetector.mark(air);
        Optional<TimestampModel> inferred = TimestampModel.infer(air);
        Optional<TimestampModel> stamps =
                inferred.filter(clock -> clock.toleranceNanos() < options.difsNanos() - DcfOptions.SIFS_NANOS);
        FcsRule.judge(air, stamps.isPresent(), notes);
        if (air.stream()
                .allMatch(frame ->
                        !frame.isResponse() && frame.header.durationMicros() == 0 && !frame.header.isRetry())) {
            notes.skip(
                    "the capture shows no MAC: no readable ACK, duration or retry",
                    EnumSet.complementOf(EnumSet.of(Rule.FCS_FLAG)).toArray(Rule[]::new));
            return Optional.empty();
        }

        if (stamps.isPresent()) {
            air.stream()
                    .filter(frame -> frame.rate != null)
                    .forEach(frame -> frame.startNanos = stamps.get().startOf(frame));
            int orphans = ResponseRules.judge(air, stamps.get().toleranceNanos(), notes);
            int unexplained = RetryRules.judge(air, notes);
            ChannelAccessRules.judge(air, options, stamps.get().toleranceNanos(), orphans + unexplained > 0, notes);
        } else {
            notes.skip(whyUntimed(air, inferred), TIMING);
            ResponseRules.pairByOrder(air);
            RetryRules.judge(air, notes);
        }
        DurationRule.judge(air, stamps.isPresent(), notes);
        return stamps;
    }

    private static String whyUntimed(List<ObservedFrame> air, Optional<TimestampModel> inferred) {
        if (air.stream().allMatch(frame -> frame.rate == null)) {
            return "no frame has a rate of 802.11a, b or g, so airtimes are unknown";
        }
        if (air.stream().noneMatch(ObservedFrame::isResponse)) {
            return "without an ACK or CTS, nothing shows whether timestamps mark starts or ends";
        }
        if (air.stream().filter(ObservedFrame::isResponse).count() < TimestampModel.FEWEST_FOR_OFFSET) {
            return "there are too few ACKs to show what timestamps mark";
        }
        return "the clock is too coarse: "
                + inferred.map(clock -> "it is good to " + Findings.micros(clock.toleranceNanos()) + " only")
                        .orElse("by no reading of it do ACKs follow after a SIFS");
    }
}
