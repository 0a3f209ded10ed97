package dev.fadewire.analysis.internal.check;

import dev.fadewire.emulator.internal.mac.DcfConfig;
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

/** Applies all rules to a capture. Each channel of each interface is checked as a separate medium. */
public final class MacCheck {
    private static final Rule[] TIMING = {
        Rule.ACK_EARLY, Rule.ACK_LATE, Rule.ACK_ADDRESS, Rule.DIFS, Rule.NAV, Rule.CARRIER_SENSE
    };

    private record Channel(CaptureInterface source, int mhz) {}

    private final Map<Channel, List<ObservedFrame>> byChannel = new LinkedHashMap<>();
    private long frames;

    /**
     * Adds the capture's next frame. One that is not 802.11 is only counted, so that frame numbers match Wireshark's.
     */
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
            // A broken radio header is not a fault of the MAC, so the frame is skipped.
        }
    }

    /** Checks the frames that were added, with the DIFS and slot time of these options. */
    public CheckResult judge(DcfConfig options) {
        Findings findings = new Findings();
        Set<String> marks = new LinkedHashSet<>();
        byChannel
                .values()
                .forEach(onChannel -> judge(onChannel, options, findings)
                        .ifPresent(timestamps -> marks.add(timestamps.referencePoint().key)));
        return findings.verdict(
                byChannel.values().stream().mapToLong(List::size).sum(),
                marks.isEmpty() ? "unknown" : String.join(", ", marks));
    }

    private static Optional<TimestampModel> judge(List<ObservedFrame> onChannel, DcfConfig options, Findings findings) {
        TxopDetector.mark(onChannel);
        Optional<TimestampModel> inferred = TimestampModel.infer(onChannel);
        Optional<TimestampModel> timestamps =
                inferred.filter(clock -> clock.toleranceNanos() < options.difsNanos() - DcfConfig.SIFS_NANOS);
        FcsRule.check(onChannel, timestamps.isPresent(), findings);
        if (onChannel.stream()
                .allMatch(frame ->
                        !frame.isResponse() && frame.header.durationMicros() == 0 && !frame.header.isRetry())) {
            findings.skip(
                    "the capture shows no MAC: no readable ACK, duration or retry",
                    EnumSet.complementOf(EnumSet.of(Rule.FCS_FLAG)).toArray(Rule[]::new));
            CarrierSenseRule.hintAtCollisions(onChannel, findings);
            return Optional.empty();
        }

        if (timestamps.isPresent()) {
            onChannel.stream()
                    .filter(frame -> frame.rate != null)
                    .forEach(frame -> frame.startNanos = timestamps.get().startOf(frame));
            int orphans = ResponseRules.check(onChannel, timestamps.get().toleranceNanos(), findings);
            int unexplained = RetryRules.check(onChannel, findings);
            ChannelAccessRules.check(
                    onChannel, options, timestamps.get().toleranceNanos(), orphans + unexplained > 0, findings);
        } else {
            findings.skip(whyUntimed(onChannel, inferred), TIMING);
            ResponseRules.pairByOrder(onChannel);
            RetryRules.check(onChannel, findings);
        }
        DurationRule.check(onChannel, timestamps.isPresent(), findings);
        if (timestamps.isEmpty()) {
            CarrierSenseRule.hintAtCollisions(onChannel, findings);
        }
        return timestamps;
    }

    private static String whyUntimed(List<ObservedFrame> onChannel, Optional<TimestampModel> inferred) {
        if (onChannel.stream().allMatch(frame -> frame.rate == null)) {
            return "no frame has a rate of 802.11a, b or g, so airtimes are unknown";
        }
        if (onChannel.stream().noneMatch(ObservedFrame::isResponse)) {
            return "without an ACK or CTS, nothing shows whether timestamps mark starts or ends";
        }
        if (onChannel.stream().filter(ObservedFrame::isResponse).count() < TimestampModel.FEWEST_FOR_OFFSET) {
            return "there are too few ACKs to show what timestamps mark";
        }
        return "the clock is too coarse: "
                + inferred.map(clock -> "it is good to " + Findings.micros(clock.toleranceNanos()) + " only")
                        .orElse("by no reading of it do ACKs follow after a SIFS");
    }
}
