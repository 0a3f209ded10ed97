package dev.fadewire.serializers.capture;

import dev.fadewire.serializers.internal.Bytes;

/**
 * Where frames were captured. A pcap file has one interface.
 *
 * @param index its number in its section of the file
 * @param linkType one of {@link dev.fadewire.serializers.LinkType}, or any other number
 * @param snapLength the most bytes kept of a frame, or 0 for no limit
 * @param name empty if the file gives none
 */
public record CaptureInterface(int index, int linkType, int snapLength, String name) {
    public CaptureInterface {
        Bytes.fit(linkType, 16, "a link type");
    }

    /** An interface with index 0, no name and no snap length. */
    public static CaptureInterface of(int linkType) {
        return new CaptureInterface(0, linkType, 0, "");
    }
}
