package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.frame.MacHeader;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.RadiotapRate;
import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.dot11.DataFrame;
import dev.fadewire.serializers.dot11.Dot11Frame;
import dev.fadewire.serializers.dot11.Fcs;
import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import dev.fadewire.serializers.internal.ip.NetworkView;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;

/** A frame that is 802.11 already. It goes on the air as it is, without its radio header and its padding. */
public final class RadioFraming implements Framing {
    private final RadioFrame radio;
    private final int headerBytes;
    private final int paddingBytes;

    RadioFraming(RadioFrame radio, Packet packet) throws FormatException {
        this.radio = radio;
        int header;
        int padding;
        try {
            header = radio.frame().headerLength();
            padding = radio.paddingBytes();
        } catch (FormatException e) {
            if (packet.frame().limit() == packet.originalLength()) {
                throw e;
            }
            header = Math.min(packet.frame().limit() - radio.offset(), radio.mpduBytes()); // a snap length has cut it
            padding = 0;
        }
        headerBytes = header;
        paddingBytes = padding;
    }

    public RadioFrame radio() {
        return radio;
    }

    @Override
    public TxVector txVector() {
        Optional<Radiotap> header = radio.radiotap();
        double mbit = radio.rateMbit().orElse(Double.NaN);
        OptionalLong powerDbm =
                header.map(own -> own.get(RadiotapField.TX_POWER_DBM)).orElse(OptionalLong.empty());
        return new TxVector(
                RadiotapRate.of(radio).orElse(null),
                mbit,
                header.filter(own -> own.hasFlag(RadiotapFlags.SHORT_PREAMBLE)).isPresent(),
                radio.frequencyMhz().isPresent() ? radio.frequencyMhz().getAsInt() * 1e6 : Double.NaN,
                powerDbm.isPresent() ? (double) powerDbm.getAsLong() : Double.NaN);
    }

    /** Says in the frame's radiotap header, if that has flags, that its FCS is wrong. */
    public void flagAsBad(ByteBuffer frame) {
        radio.radiotap().filter(header -> header.has(RadiotapField.FLAGS)).ifPresent(header -> {
            int at = radio.offset()
                    - header.length()
                    + header.offset(RadiotapField.FLAGS).orElseThrow();
            frame.put(at, (byte) (frame.get(at) | RadiotapFlags.BAD_FCS));
        });
    }

    /** Recomputes the FCS after the link has changed an intact frame, as by an ECN mark. */
    public void recomputeFcs(ByteBuffer frame) {
        int end = frame.limit() - Fcs.BYTES;
        Bytes.setLe(
                frame,
                end,
                Fcs.BYTES,
                Fcs.of(frame.slice(radio.offset(), headerBytes), frame.slice(bodyOffset(), end - bodyOffset())));
    }

    @Override
    public int metadataBytes() {
        return radio.offset();
    }

    @Override
    public NetworkView network(ByteBuffer frame, NetworkView view) {
        int etherType =
                Snap.find(Bytes.from(frame, bodyOffset())).map(Snap::protocol).orElse(0);
        return view.wrap(frame, bodyOffset() + Snap.HEADER_BYTES, etherType);
    }

    @Override
    public MacHeader header(ByteBuffer frame) {
        try {
            return radio.fcs() == Fcs.Status.BAD ? MacHeader.UNREADABLE : MacHeader.of(radio.frame());
        } catch (FormatException cutShort) {
            return MacHeader.UNREADABLE;
        }
    }

    @Override
    public long address(ByteBuffer frame, boolean ofSource) {
        try {
            Dot11Frame own = radio.frame();
            return own instanceof DataFrame data
                    ? (ofSource ? data.source() : data.destination()).bits()
                    : (ofSource ? own.transmitter() : own.receiver())
                            .map(MacAddress::bits)
                            .orElse(MacHeader.NO_ADDRESS);
        } catch (FormatException cutShort) {
            return MacHeader.NO_ADDRESS;
        }
    }

    @Override
    public int mpduBytes(ByteBuffer frame, int originalLength) {
        return radio.mpduBytes();
    }

    @Override
    public void writeMpdu(ByteBuffer frame, int originalLength, DataHeaders headers, ByteBuffer out) {
        Bytes.put(out, frame, radio.offset(), headerBytes);
        Bytes.put(out, frame, bodyOffset(), Math.min(frame.limit() - bodyOffset(), radio.mpduBytes() - headerBytes));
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
