package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.FormatException;
import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A view of an 802.11 frame without its FCS. The header's length is checked once, so every accessor of a header field
 * is safe. For a frame as captured, with a radio header and perhaps an FCS, start from {@link RadioFrame}.
 */
public abstract sealed class Dot11Frame permits ManagementFrame, ControlFrame, DataFrame, OtherFrame {
    private final ByteBuffer bytes;
    private final int control;
    private final int paddingBytes;

    Dot11Frame(ByteBuffer bytes, int paddingBytes) {
        this.bytes = bytes;
        this.control = Bytes.u16le(bytes, 0);
        this.paddingBytes = paddingBytes;
    }

    public static Dot11Frame parse(ByteBuffer bytes) throws FormatException {
        return parse(bytes.slice(), 0);
    }

    static Dot11Frame parse(ByteBuffer bytes, int paddingBytes) throws FormatException {
        Bytes.require(bytes, 2, "an 802.11 frame");
        int control = Bytes.u16le(bytes, 0);
        Bytes.require(bytes, HeaderLayout.length(control) + (long) paddingBytes, "this 802.11 header");
        if (HeaderLayout.is(control, HeaderLayout.MANAGEMENT)) {
            return new ManagementFrame(bytes, paddingBytes);
        }
        if (HeaderLayout.is(control, HeaderLayout.CONTROL)) {
            return new ControlFrame(bytes, paddingBytes);
        }
        return HeaderLayout.is(control, HeaderLayout.DATA)
                ? new DataFrame(bytes, paddingBytes)
                : new OtherFrame(bytes, paddingBytes);
    }

    public static Dot11Builder builder(FrameKind kind) {
        return new Dot11Builder(HeaderLayout.frameControl(kind));
    }

    /** A builder that writes this frame again. It shares the body's bytes. */
    public Dot11Builder toBuilder() {
        Dot11Builder builder = new Dot11Builder(control).body(body());
        for (int number = 1; number <= HeaderLayout.addresses(control); number++) {
            builder.address(number, addressAt(number));
        }
        durationId().ifPresent(builder::durationId);
        sequence().ifPresent(builder::sequence);
        fragment().ifPresent(builder::fragment);
        qosControl().ifPresent(builder::qosControl);
        htControl().ifPresent(builder::htControl);
        return builder;
    }

    /** Both bytes of the field, with the protocol version in the lowest bits. */
    public int frameControl() {
        return control;
    }

    public int protocolVersion() {
        return HeaderLayout.version(control);
    }

    /** Sixteen times the type, plus the subtype: the number that Wireshark calls {@code wlan.fc.type_subtype}. */
    public int typeSubtype() {
        return HeaderLayout.typeSubtype(control);
    }

    public Optional<FrameKind> kind() {
        return protocolVersion() == 0 ? FrameKind.of(typeSubtype()) : Optional.empty();
    }

    public boolean is(FrameKind kind) {
        return protocolVersion() == 0 && typeSubtype() == kind.typeSubtype();
    }

    public boolean has(FrameFlag flag) {
        return flag.isIn(HeaderLayout.isControlExtension(control) ? control & ~0x0f00 : control);
    }

    /** Microseconds for the NAV, or in a PS-Poll the association ID with its two top bits set. */
    public OptionalInt durationId() {
        return protocolVersion() == 0 ? OptionalInt.of(Bytes.u16le(bytes, HeaderLayout.DURATION)) : OptionalInt.empty();
    }

    /** Address 1, 2, 3 or 4, if the header has it. */
    public Optional<MacAddress> address(int number) {
        boolean present = number >= 1 && number <= HeaderLayout.addresses(control);
        return present ? Optional.of(addressAt(number)) : Optional.empty();
    }

    public Optional<MacAddress> receiver() {
        return address(1);
    }

    public Optional<MacAddress> transmitter() {
        return address(2);
    }

    public OptionalInt sequence() {
        return HeaderLayout.hasSequence(control) ? OptionalInt.of(sequenceControl() >> 4) : OptionalInt.empty();
    }

    public OptionalInt fragment() {
        return HeaderLayout.hasSequence(control) ? OptionalInt.of(sequenceControl() & 0x0f) : OptionalInt.empty();
    }

    /** Whether the body is only a piece of what was sent. */
    public boolean isFragment() {
        return has(FrameFlag.MORE_FRAGMENTS) || fragment().orElse(0) != 0;
    }

    public OptionalInt qosControl() {
        return HeaderLayout.hasQos(control)
                ? OptionalInt.of(Bytes.u16le(bytes, HeaderLayout.qosOffset(control)))
                : OptionalInt.empty();
    }

    public OptionalInt htControl() {
        return HeaderLayout.hasHtControl(control)
                ? OptionalInt.of(Bytes.i32le(bytes, HeaderLayout.htControlOffset(control)))
                : OptionalInt.empty();
    }

    public int headerLength() {
        return HeaderLayout.length(control);
    }

    /** All that follows the header. A protected body stays as it is, with its IV and integrity check. */
    public ByteBuffer body() {
        return Bytes.from(bytes, headerLength() + paddingBytes);
    }

    MacAddress addressAt(int number) {
        return new MacAddress(Bytes.u48(bytes, HeaderLayout.addressOffset(number)));
    }

    private int sequenceControl() {
        return Bytes.u16le(bytes, HeaderLayout.SEQUENCE);
    }
}
