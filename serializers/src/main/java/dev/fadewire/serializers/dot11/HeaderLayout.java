package dev.fadewire.serializers.dot11;

import dev.fadewire.serializers.MacAddress;
import dev.fadewire.serializers.internal.Bytes;

/**
 * Which fields a MAC header has and where they stand, which all follows from its frame control field.
 *
 * <pre>
 * 0         2          4         10        16        22         24
 * | control | duration | addr 1  | addr 2  | addr 3  | sequence | addr 4 | QoS | HT control | body
 * </pre>
 */
final class HeaderLayout {
    static final int MANAGEMENT = 0;
    static final int CONTROL = 1;
    static final int DATA = 2;

    static final int DURATION = 2;
    static final int SEQUENCE = 22;

    private static final int CONTROL_EXTENSION = 6;
    private static final int CONTROL_WRAPPER = 7;
    private static final int QOS_SUBTYPES = 8;

    /** A bit for each control subtype that names its transmitter: not 0, 1, the wrapper, CTS and ACK. */
    private static final int CONTROL_WITH_TRANSMITTER = 0b1100_1111_0111_1100;

    private HeaderLayout() {}

    static int version(int control) {
        return control & 0x03;
    }

    static int type(int control) {
        return control >> 2 & 0x03;
    }

    static int subtype(int control) {
        return control >> 4 & 0x0f;
    }

    static int typeSubtype(int control) {
        int number = type(control) << 4 | subtype(control);
        return isControlExtension(control) ? number << 4 | (control >> 8 & 0x0f) : number;
    }

    static int frameControl(FrameKind kind) {
        return (kind.typeSubtype() >> 4) << 2 | (kind.typeSubtype() & 0x0f) << 4;
    }

    /** Whether this is a control frame extension, whose lower four flag bits hold a further subtype. */
    static boolean isControlExtension(int control) {
        return is(control, CONTROL) && subtype(control) == CONTROL_EXTENSION;
    }

    static int addresses(int control) {
        if (version(control) != 0) {
            return 0;
        }
        return switch (type(control)) {
            case MANAGEMENT -> 3;
            case CONTROL -> 1 + (CONTROL_WITH_TRANSMITTER >> subtype(control) & 1);
            case DATA -> FrameFlag.TO_DS.isIn(control) && FrameFlag.FROM_DS.isIn(control) ? 4 : 3;
            default -> 1;
        };
    }

    /** Addresses are numbered from 1, as in the standard. */
    static int addressOffset(int number) {
        return number == 4 ? SEQUENCE + 2 : 4 + MacAddress.BYTES * (number - 1);
    }

    static boolean hasSequence(int control) {
        return is(control, MANAGEMENT) || is(control, DATA);
    }

    static boolean hasQos(int control) {
        return is(control, DATA) && (subtype(control) & QOS_SUBTYPES) != 0;
    }

    static boolean isWrapper(int control) {
        return is(control, CONTROL) && subtype(control) == CONTROL_WRAPPER;
    }

    static boolean hasHtControl(int control) {
        return FrameFlag.ORDER.isIn(control) && (is(control, MANAGEMENT) || hasQos(control));
    }

    static int qosOffset(int control) {
        return 4 + MacAddress.BYTES * addresses(control) + (hasSequence(control) ? 2 : 0);
    }

    static int htControlOffset(int control) {
        return qosOffset(control) + (hasQos(control) ? 2 : 0);
    }

    static int length(int control) {
        return version(control) != 0 ? DURATION : htControlOffset(control) + (hasHtControl(control) ? 4 : 0);
    }

    /** The bytes that a driver put after the header to align the body, in a frame of {@code length} without its FCS. */
    static int padding(int control, int length) {
        int aligned = Bytes.align(length(control), 4);
        return version(control) == 0 && length >= aligned ? aligned - length(control) : 0;
    }

    static boolean is(int control, int type) {
        return version(control) == 0 && type(control) == type;
    }
}
