package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.ethernet.Snap;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A data frame. What its addresses mean depends on two flags:
 *
 * <pre>
 * to DS  from DS | addr 1       addr 2  addr 3       addr 4
 *   0      0     | destination  source  BSSID
 *   1      0     | BSSID        source  destination
 *   0      1     | destination  BSSID   source
 *   1      1     | receiver     sender  destination  source
 * </pre>
 */
public final class DataFrame extends Dot11Frame {
    /** The bit of the QoS control field that says that the body is an A-MSDU. */
    public static final int QOS_AMSDU = 0x0080;

    private static final int NO_DATA_SUBTYPES = 4;
    private static final int MESH_CONTROL_BYTES = 6;

    DataFrame(ByteBuffer bytes, int paddingBytes) {
        super(bytes, paddingBytes);
    }

    public MacAddress destination() {
        return addressAt(has(FrameFlag.TO_DS) ? 3 : 1);
    }

    public MacAddress source() {
        if (!has(FrameFlag.FROM_DS)) {
            return addressAt(2);
        }
        return addressAt(has(FrameFlag.TO_DS) ? 4 : 3);
    }

    public Optional<MacAddress> bssid() {
        if (has(FrameFlag.TO_DS)) {
            return has(FrameFlag.FROM_DS) ? Optional.empty() : address(1);
        }
        return address(has(FrameFlag.FROM_DS) ? 2 : 3);
    }

    public OptionalInt tid() {
        return qosControl().isPresent() ? OptionalInt.of(qosControl().getAsInt() & 0x0f) : OptionalInt.empty();
    }

    public boolean isAmsdu() {
        return (qosControl().orElse(0) & QOS_AMSDU) != 0;
    }

    /**
     * What the frame carries: one MSDU, or several in an A-MSDU. None can be read from a null frame, a protected frame or
     * a fragment; {@link Defragmenter} joins those.
     */
    public List<Msdu> msdus() throws FormatException {
        boolean carriesData = (HeaderLayout.subtype(frameControl()) & NO_DATA_SUBTYPES) == 0;
        if (!carriesData || has(FrameFlag.PROTECTED) || isFragment() || !body().hasRemaining()) {
            return List.of();
        }
        List<Msdu> msdus = isAmsdu() ? Amsdu.parse(body()).msdus() : List.of(new Msdu(destination(), source(), body()));
        boolean mayBeMesh = qosControl().isPresent() && has(FrameFlag.FROM_DS);
        return mayBeMesh ? msdus.stream().map(DataFrame::withoutMeshControl).toList() : msdus;
    }

    /**
     * Strips a mesh control field. Nothing in the header reliably announces one, so it is recognised by its reserved
     * flags being zero and a SNAP header following it. The flags give the number of extra addresses, of which the
     * source is the last.
     */
    private static Msdu withoutMeshControl(Msdu msdu) {
        ByteBuffer body = msdu.llc();
        int addresses = body.hasRemaining() ? Bytes.u8(body, 0) : Integer.MAX_VALUE;
        int length = MESH_CONTROL_BYTES * (1 + Math.min(addresses, 3));
        if (addresses > 3
                || length > body.limit()
                || Snap.find(Bytes.from(body, length)).isEmpty()) {
            return msdu;
        }
        MacAddress destination = addresses >= 2 ? addressBefore(body, length - MacAddress.BYTES) : msdu.destination();
        MacAddress source = addresses >= 1 ? addressBefore(body, length) : msdu.source();
        return new Msdu(destination, source, Bytes.from(body, length));
    }

    private static MacAddress addressBefore(ByteBuffer bytes, int end) {
        return new MacAddress(Bytes.u48(bytes, end - MacAddress.BYTES));
    }
}
