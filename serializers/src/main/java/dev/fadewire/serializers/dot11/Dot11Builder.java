package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Builds an 802.11 frame. The kind and the flags decide which fields are written; those that were not set are zero. The
 * builder may be changed and written again.
 *
 * <pre>{@code
 * byte[] ack = Dot11Frame.builder(FrameKind.ACK).receiver(sender).withFcs().toBytes();
 * }</pre>
 */
public final class Dot11Builder implements Writable {
    private static final int MOST_FRAGMENTS = 16;

    private final long[] addresses = new long[4];
    private int control;
    private int durationId;
    private int sequence;
    private int fragment;
    private int qosControl;
    private int htControl;
    private ByteBuffer body = Bytes.NONE;
    private boolean withFcs;

    Dot11Builder(int control) {
        this.control = control;
    }

    public Dot11Builder flag(FrameFlag flag, boolean on) {
        control = flag.set(control, on);
        return this;
    }

    public Dot11Builder durationId(int value) {
        durationId = Bytes.fit(value, 16, "a duration");
        return this;
    }

    /** Sets address 1, 2, 3 or 4. */
    public Dot11Builder address(int number, MacAddress address) {
        if (number < 1 || number > addresses.length) {
            throw new IllegalArgumentException("the addresses are numbered 1 to 4, not " + number);
        }
        addresses[number - 1] = address.bits();
        return this;
    }

    public Dot11Builder receiver(MacAddress address) {
        return address(1, address);
    }

    public Dot11Builder transmitter(MacAddress address) {
        return address(2, address);
    }

    public Dot11Builder sequence(int number) {
        sequence = Bytes.fit(number, 12, "a sequence number");
        return this;
    }

    public Dot11Builder fragment(int number) {
        fragment = Bytes.fit(number, 4, "a fragment number");
        return this;
    }

    public Dot11Builder qosControl(int value) {
        qosControl = Bytes.fit(value, 16, "the QoS control field");
        return this;
    }

    /** Also sets {@link FrameFlag#ORDER}, which announces the field. */
    public Dot11Builder htControl(int value) {
        htControl = value;
        return flag(FrameFlag.ORDER, true);
    }

    /** Shares the bytes, and does not move the buffer. */
    public Dot11Builder body(ByteBuffer bytes) {
        body = bytes.slice();
        return this;
    }

    /** Adds an {@link Element}, a {@link BlockAck}, an {@link Amsdu} or the like to the end of the body. */
    public Dot11Builder append(Writable part) {
        ByteBuffer longer = ByteBuffer.allocate(body.limit() + part.length());
        Bytes.put(longer, body);
        part.writeTo(longer);
        body = longer.flip();
        return this;
    }

    /**
     * Makes the MSDU the body, and puts its addresses where {@link FrameFlag#TO_DS} and {@link FrameFlag#FROM_DS} want
     * them. Set those flags first. The remaining addresses, which {@link DataFrame} lists, are the caller's.
     */
    public Dot11Builder carry(Msdu msdu) {
        boolean toDs = FrameFlag.TO_DS.isIn(control);
        int sourceBehindDs = toDs ? 4 : 3;
        address(toDs ? 3 : 1, msdu.destination());
        address(FrameFlag.FROM_DS.isIn(control) ? sourceBehindDs : 2, msdu.source());
        return body(msdu.llc());
    }

    /** Ends the frame with its FCS. */
    public Dot11Builder withFcs() {
        withFcs = true;
        return this;
    }

    /** The frame as fragments whose bodies have at most so many bytes. */
    public List<byte[]> toFragments(int bodyBytes) {
        if (bodyBytes < 1 || body.limit() > (long) bodyBytes * MOST_FRAGMENTS) {
            throw new IllegalArgumentException(body.limit() + " bytes do not fit 16 fragments of " + bodyBytes);
        }
        List<byte[]> fragments = new ArrayList<>();
        int done = 0;
        do {
            ByteBuffer piece = body.slice(done, Math.min(bodyBytes, body.limit() - done));
            done += piece.limit();
            ByteBuffer out = ByteBuffer.allocate(length() - body.limit() + piece.limit());
            write(out, FrameFlag.MORE_FRAGMENTS.set(control, done < body.limit()), fragments.size(), piece);
            fragments.add(out.array());
        } while (done < body.limit());
        return fragments;
    }

    @Override
    public int length() {
        return HeaderLayout.length(control) + body.limit() + (withFcs ? Fcs.BYTES : 0);
    }

    @Override
    public void writeTo(ByteBuffer out) {
        write(out, control, fragment, body);
    }

    private void write(ByteBuffer out, int frameControl, int fragmentNumber, ByteBuffer content) {
        int start = out.position();
        Bytes.putLe(out, 2, frameControl);
        if (HeaderLayout.version(frameControl) == 0) {
            Bytes.putLe(out, 2, durationId);
        }
        for (int i = 0; i < HeaderLayout.addresses(frameControl); i++) {
            Bytes.put(out, MacAddress.BYTES, addresses[i]);
            if (out.position() - start == HeaderLayout.SEQUENCE) {
                Bytes.putLe(out, 2, sequence << 4 | fragmentNumber);
            }
        }
        if (HeaderLayout.hasQos(frameControl)) {
            Bytes.putLe(out, 2, qosControl);
        }
        if (HeaderLayout.hasHtControl(frameControl)) {
            Bytes.putLe(out, 4, htControl);
        }
        Bytes.put(out, content);
        if (withFcs) {
            Fcs.append(out, start);
        }
    }
}
