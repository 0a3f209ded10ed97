package dev.fadewire.serializers.capture;

/** The two capture file formats. */
public enum CaptureFormat {
    PCAP,
    PCAPNG
}
