package dev.fadewire.serializers.radiotap;

import dev.fadewire.serializers.internal.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/**
 * The fields of the standard namespace, in the order of their presence bits. Each is a row of little-endian parts,
 * which are numbered from 0.
 */
public enum RadiotapField {
    /** Microseconds at the first bit of the MPDU. */
    TSFT(8, 8),
    /** See {@link RadiotapFlags}. */
    FLAGS(1, 1),
    /** In units of 500 kbit/s. */
    RATE(1, 1),
    /** Frequency in MHz, flags. */
    CHANNEL(2, 2, 2),
    /** Hop set, hop pattern. */
    FHSS(2, 1, 1),
    SIGNAL_DBM(1, 1),
    NOISE_DBM(1, 1),
    LOCK_QUALITY(2, 2),
    TX_ATTENUATION(2, 2),
    TX_ATTENUATION_DB(2, 2),
    TX_POWER_DBM(1, 1),
    ANTENNA(1, 1),
    SIGNAL_DB(1, 1),
    NOISE_DB(1, 1),
    RX_FLAGS(2, 2),
    /** See {@link RadiotapFlags}. */
    TX_FLAGS(2, 2),
    RTS_RETRIES(1, 1),
    DATA_RETRIES(1, 1),
    /** Flags, frequency in MHz, channel number, maximum power. */
    XCHANNEL(4, 4, 2, 1, 1),
    /** Known, flags, MCS index. */
    MCS(1, 1, 1, 1),
    /** Reference number, flags, delimiter CRC, reserved. */
    AMPDU_STATUS(4, 4, 2, 1, 1),
    /** Known, flags, bandwidth, MCS and streams of four users, coding, group, partial AID. */
    VHT(2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2),
    /** Time, accuracy, unit and position, flags. */
    TIMESTAMP(8, 8, 2, 1, 1),
    /** Data 1 to 6. */
    HE(2, 2, 2, 2, 2, 2, 2),
    /** Flags 1 and 2, and four resource units for each of two channels. */
    HE_MU(2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1),
    /** Per-user 1 and 2, position, known. */
    HE_MU_OTHER_USER(2, 2, 2, 1, 1),
    /** Why no 802.11 frame follows. */
    ZERO_LENGTH_PSDU(1, 1),
    /** Data 1 and 2. */
    L_SIG(2, 2, 2);

    static final List<RadiotapField> BY_BIT = List.of(values());
    static final int LARGEST_SIZE = 12;

    private final int alignment;

    @SuppressWarnings("ImmutableEnumChecker") // never changed or handed out
    private final int[] partOffsets;

    RadiotapField(int alignment, int... partSizes) {
        this.alignment = alignment;
        partOffsets = new int[partSizes.length + 1];
        for (int part = 0; part < partSizes.length; part++) {
            partOffsets[part + 1] = partOffsets[part] + partSizes[part];
        }
    }

    /** The number of the presence bit. */
    @SuppressWarnings("EnumOrdinal") // the specification fixes the order
    public int bit() {
        return ordinal();
    }

    public int parts() {
        return partOffsets.length - 1;
    }

    int alignment() {
        return alignment;
    }

    int size() {
        return partOffsets[parts()];
    }

    long read(ByteBuffer bytes, int at, int part) {
        long value = Bytes.le(bytes, at + partOffsets[part], partSize(part));
        return isSigned() ? (byte) value : value;
    }

    void write(ByteBuffer bytes, int at, int part, long value) {
        int size = partSize(part);
        boolean fits = isSigned() ? value == (byte) value : size == Long.BYTES || value >>> (8 * size) == 0;
        if (!fits) {
            throw new IllegalArgumentException(value + " does not fit part " + part + " of " + this);
        }
        Bytes.setLe(bytes, at + partOffsets[part], size, value);
    }

    private int partSize(int part) {
        return partOffsets[Objects.checkIndex(part, parts()) + 1] - partOffsets[part];
    }

    private boolean isSigned() {
        return this == SIGNAL_DBM || this == NOISE_DBM || this == TX_POWER_DBM;
    }
}
