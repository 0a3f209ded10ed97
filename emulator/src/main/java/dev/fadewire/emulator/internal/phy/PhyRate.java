package dev.fadewire.emulator.internal.phy;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.Decimals;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a PPDU is modulated, which decides its airtime and its errors.
 *
 * @param asksForLdpc whether it is to have LDPC even if its MCS does not need that
 * @param band decides the signal extension, and the SIFS before a response
 */
public record PhyRate(
        PpduFormat format, Mcs mcs, int widthMhz, int streams, int guardNanos, boolean asksForLdpc, Band band) {
    /** The rates of 802.11g: the four that it inherits from 802.11b, and its own eight. */
    public static final List<PhyRate> OF_802_11G = Stream.of(PpduFormat.DSSS, PpduFormat.OFDM)
            .flatMap(format ->
                    format.schemes().stream().map(mcs -> new PhyRate(format, mcs, 20, 1, 800, false, Band.GHZ_2_4)))
            .toList();

    private static final Map<Band, Map<Mcs, PhyRate>> NON_HT = new EnumMap<>(Band.class);

    static {
        for (Band band : Band.values()) {
            Map<Mcs, PhyRate> rates = new EnumMap<>(Mcs.class);
            OF_802_11G.forEach(
                    rate -> rates.put(rate.mcs, new PhyRate(rate.format, rate.mcs, 20, 1, 800, false, band)));
            NON_HT.put(band, rates);
        }
    }

    public static final PhyRate DSSS_1 = nonHt(Mcs.DSSS_1, Band.GHZ_2_4);
    public static final PhyRate OFDM_54 = nonHt(Mcs.QAM_64_3_4, Band.GHZ_2_4);

    /** One of the rates of 802.11g. */
    public static Optional<PhyRate> ofMbit(double mbit) {
        for (PhyRate rate : OF_802_11G) {
            if (rate.mbit() == mbit) {
                return Optional.of(rate);
            }
        }
        return Optional.empty();
    }

    /** A rate from 802.11n on, if the standard has it. The index counts within one stream. */
    public static Optional<PhyRate> ofIndex(
            PpduFormat format, int index, int widthMhz, int streams, int guardNanos, boolean isLdpc, Band band) {
        if (index < 0
                || index >= format.schemes().size()
                || streams < 1
                || streams > format.mostStreams()
                || !format.widthsMhz().contains(widthMhz)
                || !format.guardsNanos().contains(guardNanos)) {
            return Optional.empty();
        }
        Mcs mcs = format.schemes().get(index);
        return Optional.of(new PhyRate(format, mcs, widthMhz, streams, guardNanos, isLdpc, band))
                .filter(rate -> !rate.isForbidden());
    }

    /** Its place among the schemes of its format. */
    public int index() {
        return format.schemes().indexOf(mcs);
    }

    public double mbit() {
        return format.hasMcsIndex()
                ? 1e3 * Airtime.dataBitsPerSymbol(this) / Airtime.symbolNanos(this)
                : mcs.referenceKbit() / 1e3;
    }

    public long bitsPerSecond() {
        return Math.round(1e6 * mbit());
    }

    public boolean isLdpc() {
        return asksForLdpc || mcs.needsLdpc();
    }

    public boolean isOfdm() {
        return format != PpduFormat.DSSS;
    }

    /** The same in another band. */
    public PhyRate in(Band other) {
        if (other == band) {
            return this;
        }
        return format.hasMcsIndex()
                ? new PhyRate(format, mcs, widthMhz, streams, guardNanos, asksForLdpc, other)
                : nonHt(mcs, other);
    }

    /** The lowest rate of its family, DSSS or OFDM. The PHY header and group-addressed frames are sent at it. */
    public PhyRate lowest() {
        return nonHt(isOfdm() ? Mcs.BPSK_1_2 : Mcs.DSSS_1, band);
    }

    /** The rates of its format that differ from it only in their MCS, from the slowest on. */
    public List<PhyRate> family() {
        return IntStream.range(0, format.schemes().size())
                .mapToObj(index -> ofIndex(format, index, widthMhz, streams, guardNanos, asksForLdpc, band))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The rate of the RTS, CTS and ACK that go with it: the highest basic rate that is not above its reference rate. */
    public PhyRate controlRate() {
        return nonHt(
                switch (mcs) {
                    case DSSS_1 -> Mcs.DSSS_1;
                    case DSSS_2, CCK_5_5, CCK_11 -> Mcs.DSSS_2;
                    case BPSK_1_2, BPSK_3_4 -> Mcs.BPSK_1_2;
                    case QPSK_1_2, QPSK_3_4 -> Mcs.QPSK_1_2;
                    default -> Mcs.QAM_16_1_2;
                },
                band);
    }

    /** The bits of the preamble that give the frame's rate and length. */
    public int headerBits() {
        return isOfdm() ? 24 : 48;
    }

    /** The time before the PSDU's first bit. Only 2, 5.5 and 11 Mbit/s have a short preamble. */
    public long preambleNanos(boolean shortPreamble) {
        return Airtime.preambleNanos(this, shortPreamble);
    }

    /** How long a PSDU occupies the air, from its preamble to the end of any signal extension. */
    public long ppduNanos(int psduBytes, boolean shortPreamble) {
        return preambleNanos(shortPreamble) + Airtime.dataNanos(this, psduBytes);
    }

    /** The same for one MPDU, which from 802.11ac on follows the delimiter of an A-MPDU. */
    public long airtimeNanos(int mpduBytes, boolean shortPreamble) {
        return ppduNanos(mpduBytes + (format == PpduFormat.VHT || format == PpduFormat.HE ? 4 : 0), shortPreamble);
    }

    /** As in {@code 54 Mbit/s} or {@code VHT MCS 7, 80 MHz, 2 streams}. */
    @Override
    public String toString() {
        return format.hasMcsIndex()
                ? format + " MCS " + index() + ", " + widthMhz + " MHz"
                        + (streams > 1 ? ", " + streams + " streams" : "")
                : Decimals.plain(mbit()) + " Mbit/s";
    }

    private static PhyRate nonHt(Mcs mcs, Band band) {
        return requireNonNull(requireNonNull(NON_HT.get(band)).get(mcs));
    }

    /** 802.11ac leaves out the rates whose bits do not divide evenly among symbols and encoders. */
    private boolean isForbidden() {
        return format == PpduFormat.VHT
                && switch (widthMhz) {
                    case 20 -> mcs == Mcs.QAM_256_5_6 && streams % 3 != 0;
                    case 80 -> (mcs == Mcs.QAM_64_3_4 && streams % 4 == 3) || (mcs == Mcs.QAM_256_5_6 && streams == 6);
                    case 160 -> mcs == Mcs.QAM_256_5_6 && streams == 3;
                    default -> false;
                };
    }
}
