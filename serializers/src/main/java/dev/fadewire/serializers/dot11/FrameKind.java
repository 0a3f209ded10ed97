package dev.fadewire.serializers.dot11;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The 802.11 frames that have a name, each with its type and subtype as {@link Dot11Frame#typeSubtype} gives them. */
public enum FrameKind {
    ASSOCIATION_REQUEST(0x00, "Association Request"),
    ASSOCIATION_RESPONSE(0x01, "Association Response"),
    REASSOCIATION_REQUEST(0x02, "Reassociation Request"),
    REASSOCIATION_RESPONSE(0x03, "Reassociation Response"),
    PROBE_REQUEST(0x04, "Probe Request"),
    PROBE_RESPONSE(0x05, "Probe Response"),
    TIMING_ADVERTISEMENT(0x06, "Timing Advertisement"),
    BEACON(0x08, "Beacon"),
    ATIM(0x09, "ATIM"),
    DISASSOCIATION(0x0a, "Disassociation"),
    AUTHENTICATION(0x0b, "Authentication"),
    DEAUTHENTICATION(0x0c, "Deauthentication"),
    ACTION(0x0d, "Action"),
    ACTION_NO_ACK(0x0e, "Action No Ack"),
    TRIGGER(0x12, "Trigger"),
    BEAMFORMING_REPORT_POLL(0x14, "Beamforming Report Poll"),
    NDP_ANNOUNCEMENT(0x15, "NDP Announcement"),
    CONTROL_WRAPPER(0x17, "Control Wrapper"),
    BLOCK_ACK_REQUEST(0x18, "Block Ack Request"),
    BLOCK_ACK(0x19, "Block Ack"),
    PS_POLL(0x1a, "PS-Poll"),
    RTS(0x1b, "RTS"),
    CTS(0x1c, "CTS"),
    ACK(0x1d, "ACK"),
    CF_END(0x1e, "CF-End"),
    CF_END_ACK(0x1f, "CF-End + CF-Ack"),
    DATA(0x20, "Data"),
    NULL(0x24, "Null"),
    QOS_DATA(0x28, "QoS Data"),
    QOS_NULL(0x2c, "QoS Null");

    private static final Map<Integer, FrameKind> BY_NUMBER =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(FrameKind::typeSubtype, kind -> kind));

    private final int typeSubtype;
    private final String label;

    FrameKind(int typeSubtype, String label) {
        this.typeSubtype = typeSubtype;
        this.label = label;
    }

    public static Optional<FrameKind> of(int typeSubtype) {
        return Optional.ofNullable(BY_NUMBER.get(typeSubtype));
    }

    public int typeSubtype() {
        return typeSubtype;
    }

    /** The name as the standard writes it. */
    public String label() {
        return label;
    }
}
