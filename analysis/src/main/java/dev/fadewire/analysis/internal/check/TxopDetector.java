package dev.fadewire.analysis.internal.check;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Element;
import dev.fadewire.serializers.dot11.FrameKind;
import dev.fadewire.serializers.dot11.ManagementFrame;
import dev.fadewire.serializers.internal.Bytes;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the frames that may belong to a TXOP. A QoS station may reserve one with any frame, sends further frames within
 * it a SIFS apart, and releases the rest with a CF-End.
 */
final class TxopDetector {
    private static final int EDCA_PARAMETERS = 12;
    private static final int HT_CAPABILITIES = 45;
    private static final int QOS_CAPABILITY = 46;
    /** The OUI and type of the WMM vendor element, read as a little-endian integer. */
    private static final int WMM = 0x02f25000;

    private TxopDetector() {}

    /** Whether only a station with QoS sends such a frame. */
    static boolean showsQos(Dot11Frame frame) {
        return frame.qosControl().isPresent()
                || Stream.of(FrameKind.CF_END, FrameKind.BLOCK_ACK, FrameKind.BLOCK_ACK_REQUEST)
                        .anyMatch(frame::is)
                || (frame instanceof ManagementFrame management && announcesQos(management));
    }

    /**
     * Sets {@link ObservedFrame#mayHoldTxop}. A station that sends no data does not show whether it uses QoS, so it is
     * assumed to if any other station does.
     */
    static void mark(List<ObservedFrame> frames) {
        Set<Long> withQos = frames.stream()
                .filter(frame -> frame.showsQos || frame.isNewerPhy)
                .map(ObservedFrame::sender)
                .collect(Collectors.toSet());
        Set<Long> withData = frames.stream()
                .filter(frame -> frame.isData)
                .map(ObservedFrame::sender)
                .collect(Collectors.toSet());
        frames.forEach(frame -> frame.mayHoldTxop =
                withQos.contains(frame.sender()) || (!withQos.isEmpty() && !withData.contains(frame.sender())));
    }

    private static boolean announcesQos(ManagementFrame frame) {
        try {
            return frame.elements().stream().anyMatch(element -> switch (element.id()) {
                case EDCA_PARAMETERS, HT_CAPABILITIES, QOS_CAPABILITY -> true;
                case Element.VENDOR_SPECIFIC ->
                    element.data().limit() >= Integer.BYTES && Bytes.i32le(element.data(), 0) == WMM;
                default -> false;
            });
        } catch (FormatException cutOff) {
            return false;
        }
    }
}
