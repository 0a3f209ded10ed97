package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A frame that is 802.11 already. It goes on the air as it is, without its radio header and its padding. */
public final class RadioFraming implements Framing {
    private final RadioFrame radio;
    private final int headerBytes;
    private final int paddingBytes;

    RadioFraming(RadioFrame radio) throws FormatException {
        this.radio = radio;
        headerBytes = radio.frame().headerLength();
        paddingBytes = radio.paddingBytes();
    }

    public RadioFrame radio() {
        return radio;
    }

    /** The rate that the frame asks for, if it is one of 802.11g. An HT rate may have the same number, and is not. */
    public Optional<PhyRate> phyRate() {
        boolean isNewer = radio.radiotap()
                .filter(header ->
                        header.has(RadiotapField.MCS) || header.has(RadiotapField.VHT) || header.has(RadiotapField.HE))
                .isPresent();
        return isNewer ? Optional.empty() : PhyRate.ofMbit(radio.rateMbit().orElse(0));
    }

    public boolean shortPreamble() {
        return radio.radiotap()
                .filter(header -> header.hasFlag(RadiotapFlags.SHORT_PREAMBLE))
                .isPresent();
    }

    /** Says in the frame's radiotap header, if that has flags, that its FCS is wrong. */
    public void flagAsBad(ByteBuffer frame) {
        radio.radiotap()
                .filter(header -> header.hasFlag(RadiotapFlags.FCS_AT_END))
                .ifPresent(header -> {
                    int at = radio.offset()
                            - header.length()
                            + header.offset(RadiotapField.FLAGS).orElseThrow();
                    frame.put(at, (byte) (frame.get(at) | RadiotapFlags.BAD_FCS));
                });
    }

    @Override
    public int metadataBytes() {
        return radio.offset();
    }

    @Override
    public int mpduBytes(ByteBuffer frame, int originalLength) {
        return radio.mpduBytes();
    }

    @Override
    public void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out) {
        Bytes.put(out, frame, radio.offset(), headerBytes);
        Bytes.put(out, frame, bodyOffset(), frame.limit() - bodyOffset());
    }

    @Override
    public void map(ByteBuffer frame, int originalLength, ByteMap map) {
        map.reset(radio.offset())
                .add(radio.offset(), 0, headerBytes)
                .add(bodyOffset(), headerBytes, originalLength - bodyOffset());
    }

    private int bodyOffset() {
        return radio.offset() + headerBytes + paddingBytes;
    }
}
