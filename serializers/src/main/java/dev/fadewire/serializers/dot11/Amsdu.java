package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.Writable;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Several MSDUs in the body of one frame, each behind a header of its own.
 *
 * <pre>
 * | destination (6) | source (6) | length (2) | MSDU ... | padding to 4 bytes, except after the last
 * </pre>
 */
public record Amsdu(List<Msdu> msdus) implements Writable {
    private static final int HEADER_BYTES = 14;
    private static final int ALIGNMENT = 4;

    public Amsdu {
        msdus = List.copyOf(msdus);
        msdus.forEach(msdu -> Bytes.fit(msdu.llc().remaining(), 16, "the length of an MSDU"));
    }

    public static Amsdu parse(ByteBuffer body) throws FormatException {
        List<Msdu> msdus = new ArrayList<>();
        ByteBuffer rest = body.slice();
        while (rest.hasRemaining()) {
            Bytes.require(rest, HEADER_BYTES, "the header of an A-MSDU subframe");
            int length = Bytes.u16(rest, 12);
            Bytes.require(rest, (long) HEADER_BYTES + length, "this A-MSDU subframe");
            MacAddress destination = new MacAddress(Bytes.u48(rest, 0));
            msdus.add(new Msdu(destination, new MacAddress(Bytes.u48(rest, 6)), rest.slice(HEADER_BYTES, length)));
            rest = Bytes.from(rest, Math.min(rest.limit(), Bytes.align(HEADER_BYTES + length, ALIGNMENT)));
        }
        return new Amsdu(msdus);
    }

    @Override
    public int length() {
        int length = 0;
        for (Msdu msdu : msdus) {
            length = Bytes.align(length, ALIGNMENT) + HEADER_BYTES + msdu.llc().remaining();
        }
        return length;
    }

    @Override
    public void writeTo(ByteBuffer out) {
        int start = out.position();
        for (Msdu msdu : msdus) {
            Bytes.putZeros(out, Math.floorMod(start - out.position(), ALIGNMENT));
            Bytes.put(out, MacAddress.BYTES, msdu.destination().bits());
            Bytes.put(out, MacAddress.BYTES, msdu.source().bits());
            Bytes.put(out, 2, msdu.llc().remaining());
            Bytes.put(out, msdu.llc());
        }
    }
}
