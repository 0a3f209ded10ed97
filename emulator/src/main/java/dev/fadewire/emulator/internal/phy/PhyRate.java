package dev.fadewire.emulator.internal.phy;

import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.util.List;
import java.util.Optional;

/** The rates of 802.11g: the four that it inherits from 802.11b, and its own eight. */
public enum PhyRate {
    DSSS_1(1_000, Modulation.DBPSK, CodeRate.NONE),
    DSSS_2(2_000, Modulation.DQPSK, CodeRate.NONE),
    CCK_5_5(5_500, Modulation.CCK_16, CodeRate.NONE),
    CCK_11(11_000, Modulation.CCK_256, CodeRate.NONE),
    OFDM_6(6_000, Modulation.BPSK, CodeRate.ONE_HALF),
    OFDM_9(9_000, Modulation.BPSK, CodeRate.THREE_QUARTERS),
    OFDM_12(12_000, Modulation.QPSK, CodeRate.ONE_HALF),
    OFDM_18(18_000, Modulation.QPSK, CodeRate.THREE_QUARTERS),
    OFDM_24(24_000, Modulation.QAM_16, CodeRate.ONE_HALF),
    OFDM_36(36_000, Modulation.QAM_16, CodeRate.THREE_QUARTERS),
    OFDM_48(48_000, Modulation.QAM_64, CodeRate.TWO_THIRDS),
    OFDM_54(54_000, Modulation.QAM_64, CodeRate.THREE_QUARTERS);

    private static final List<PhyRate> ALL = List.of(values());
    private static final int OFDM_PREAMBLE_MICROS = 20;
    private static final int LONG_PREAMBLE_MICROS = 192;
    private static final int SHORT_PREAMBLE_MICROS = 96;
    private static final int SYMBOL_MICROS = 4;
    public static final int SIGNAL_EXTENSION_MICROS = 6;
    private static final int SERVICE_AND_TAIL_BITS = 22;

    private final int kbit;
    private final Modulation modulation;
    private final CodeRate code;

    PhyRate(int kbit, Modulation modulation, CodeRate code) {
        this.kbit = kbit;
        this.modulation = modulation;
        this.code = code;
    }

    public static Optional<PhyRate> ofMbit(double mbit) {
        for (PhyRate rate : ALL) {
            if (rate.mbit() == mbit) {
                return Optional.of(rate);
            }
        }
        return Optional.empty();
    }

    /** The rate of a captured frame, unless it is a newer PHY's: an HT rate may have the same number, and is not the same. */
    public static Optional<PhyRate> of(RadioFrame frame) {
        boolean isNewer = frame.radiotap()
                .filter(own -> own.has(RadiotapField.MCS) || own.has(RadiotapField.VHT) || own.has(RadiotapField.HE))
                .isPresent();
        return isNewer ? Optional.empty() : ofMbit(frame.rateMbit().orElse(Double.NaN));
    }

    public double mbit() {
        return kbit / 1e3;
    }

    public long bitsPerSecond() {
        return kbit * 1000L;
    }

    public boolean isOfdm() {
        return code != CodeRate.NONE;
    }

    /** The lowest rate of its family, DSSS or OFDM. The PHY header and group-addressed frames are sent at it. */
    public PhyRate lowest() {
        return isOfdm() ? OFDM_6 : DSSS_1;
    }

    /** The rate this many steps lower, but not below {@link #lowest}. */
    @SuppressWarnings("EnumOrdinal") // the constants are in the order of speed
    public PhyRate lowered(int steps) {
        return ALL.get(Math.max(lowest().ordinal(), ordinal() - steps));
    }

    /** The rate of the RTS, CTS and ACK that go with it: the highest basic rate that is not above it. */
    public PhyRate controlRate() {
        return switch (this) {
            case DSSS_1 -> DSSS_1;
            case DSSS_2, CCK_5_5, CCK_11 -> DSSS_2;
            case OFDM_6, OFDM_9 -> OFDM_6;
            case OFDM_12, OFDM_18 -> OFDM_12;
            default -> OFDM_24;
        };
    }

    /** The bits at the end of the preamble that give the frame's rate and length. */
    public int headerBits() {
        return isOfdm() ? 24 : 48;
    }

    /** The time before the MPDU's first bit. Only 2, 5.5 and 11 Mbit/s have a short preamble. */
    public long preambleNanos(boolean shortPreamble) {
        if (isOfdm()) {
            return 1000L * OFDM_PREAMBLE_MICROS;
        }
        return 1000L * (shortPreamble && this != DSSS_1 ? SHORT_PREAMBLE_MICROS : LONG_PREAMBLE_MICROS);
    }

    /** How long an MPDU occupies the air, from its preamble to the end of its signal extension. */
    public long airtimeNanos(int mpduBytes, boolean shortPreamble) {
        long bits = 8L * mpduBytes;
        long micros = isOfdm()
                ? SYMBOL_MICROS * divideUp(SERVICE_AND_TAIL_BITS + bits, SYMBOL_MICROS * kbit / 1000)
                        + SIGNAL_EXTENSION_MICROS
                : divideUp(1000 * bits, kbit);
        return preambleNanos(shortPreamble) + 1000 * micros;
    }

    Modulation modulation() {
        return modulation;
    }

    CodeRate code() {
        return code;
    }

    private static long divideUp(long dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
