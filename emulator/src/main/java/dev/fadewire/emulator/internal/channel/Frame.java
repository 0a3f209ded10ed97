package dev.fadewire.emulator.internal.channel;

/** What the engine needs to know of a frame. Its bytes, if it has any, stay with the driver. */
public interface Frame {
    /** Its length as captured, without any radio header. */
    int bytes();

    /** Its length as an 802.11 frame, with header and FCS. */
    int mpduBytes();

    default RadioHints hints() {
        return RadioHints.NONE;
    }
}
