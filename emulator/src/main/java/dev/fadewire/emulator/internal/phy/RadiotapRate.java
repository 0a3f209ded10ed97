package dev.fadewire.emulator.internal.phy;

import dev.fadewire.serializers.dot11.RadioFrame;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import java.util.Optional;

/** Reads a rate from radiotap's fields Rate, MCS, VHT and HE, and writes one into the last three. */
public final class RadiotapRate {
    private static final int SHORT_GUARD = 0x04;

    /** By the VHT field's code, which also names the parts of wider channels. */
    private static final int[] VHT_WIDTHS = {
        20, 40, 20, 20, 80, 40, 40, 20, 20, 20, 20, 160, 80, 80, 40, 40, 40, 40, 20, 20, 20, 20, 20, 20, 20, 20
    };

    private static final int[] VHT_WIDTH_CODES = {0, 1, 4, 11};

    /** By the HE field's code. A resource unit that does not fill a channel has none. */
    private static final int[] HE_WIDTHS = {20, 40, 80, 160, 0, 0, 0, 20, 40, 80, 160};

    private RadiotapRate() {}

    /** A width or a guard interval that the header does not know is the plainest. The band is that of the frame's frequency. */
    public static Optional<PhyRate> of(RadioFrame frame) {
        Band band = Band.of(1e6 * frame.frequencyMhz().orElse(0));
        Radiotap header = frame.radiotap().orElse(null);
        if (header != null && header.has(RadiotapField.HE)) {
            return he(header, band);
        } else if (header != null && header.has(RadiotapField.VHT)) {
            return vht(header, band);
        } else if (header != null && header.has(RadiotapField.MCS)) {
            return ht(header, band);
        }
        return PhyRate.ofMbit(frame.rateMbit().orElse(Double.NaN)).map(rate -> rate.in(band));
    }

    /** Sets the field for a rate that has an MCS index, and removes the others. */
    public static void write(PhyRate rate, RadiotapBuilder header) {
        header.remove(RadiotapField.RATE)
                .remove(RadiotapField.MCS)
                .remove(RadiotapField.VHT)
                .remove(RadiotapField.HE);
        int width = RadioMath.doublingsOf(rate.widthMhz());
        int guard = rate.guardNanos() == 400 ? SHORT_GUARD : 0;
        int ldpc = rate.isLdpc() ? 1 : 0;
        if (rate.format() == PpduFormat.HT) {
            header.set(RadiotapField.MCS, 0x1f, width | guard | ldpc << 4, rate.index() + 8L * (rate.streams() - 1));
        } else if (rate.format() == PpduFormat.VHT) {
            header.set(
                    RadiotapField.VHT,
                    0x44,
                    guard,
                    VHT_WIDTH_CODES[width],
                    rate.index() << 4 | rate.streams(),
                    0,
                    0,
                    0,
                    ldpc,
                    0,
                    0);
        } else {
            int trainingSize = rate.guardNanos() == 3200 ? 3 : 2;
            header.set(
                    RadiotapField.HE,
                    0x40a0,
                    2,
                    rate.index() << 8 | ldpc << 13,
                    0,
                    width | (rate.guardNanos() / 1600) << 4 | trainingSize << 6,
                    rate.streams());
        }
    }

    private static Optional<PhyRate> ht(Radiotap header, Band band) {
        int known = part(header, RadiotapField.MCS, 0);
        int flags = part(header, RadiotapField.MCS, 1);
        int index = part(header, RadiotapField.MCS, 2);
        return (known & 0x02) == 0
                ? Optional.empty()
                : PhyRate.ofIndex(
                        PpduFormat.HT,
                        index % 8,
                        (known & 0x01) != 0 && (flags & 0x03) == 1 ? 40 : 20,
                        index / 8 + 1,
                        (known & flags & SHORT_GUARD) != 0 ? 400 : 800,
                        (known & flags & 0x10) != 0,
                        band);
    }

    private static Optional<PhyRate> vht(Radiotap header, Band band) {
        int known = part(header, RadiotapField.VHT, 0);
        int width = (known & 0x40) == 0 ? 0 : part(header, RadiotapField.VHT, 2) & 0x1f;
        for (int user = 0; user < 4 && width < VHT_WIDTHS.length; user++) {
            int indexAndStreams = part(header, RadiotapField.VHT, 3 + user);
            if ((indexAndStreams & 0x0f) != 0) {
                return PhyRate.ofIndex(
                        PpduFormat.VHT,
                        indexAndStreams >> 4,
                        VHT_WIDTHS[width],
                        indexAndStreams & 0x0f,
                        (known & part(header, RadiotapField.VHT, 1) & SHORT_GUARD) != 0 ? 400 : 800,
                        (part(header, RadiotapField.VHT, 7) >> user & 1) != 0,
                        band);
            }
        }
        return Optional.empty();
    }

    private static Optional<PhyRate> he(Radiotap header, Band band) {
        int known = part(header, RadiotapField.HE, 0);
        int coding = part(header, RadiotapField.HE, 2);
        int widthAndGuard = part(header, RadiotapField.HE, 4);
        int width = (known & 0x4000) == 0 ? 0 : widthAndGuard & 0x0f;
        int guard = (part(header, RadiotapField.HE, 1) & 0x02) == 0 ? 0 : widthAndGuard >> 4 & 0x03;
        boolean isDualCarrier = (known & 0x40) != 0 && (coding & 0x1000) != 0;
        boolean isSpaceTimeCoded = (known & 0x200) != 0 && (coding & 0x8000) != 0;
        int streams = (part(header, RadiotapField.HE, 5) & 0x0f) / (isSpaceTimeCoded ? 2 : 1);
        return (known & 0x20) == 0 || isDualCarrier || width >= HE_WIDTHS.length
                ? Optional.empty()
                : PhyRate.ofIndex(
                        PpduFormat.HE,
                        coding >> 8 & 0x0f,
                        HE_WIDTHS[width],
                        streams,
                        800 << guard,
                        (known & 0x80) != 0 && (coding & 0x2000) != 0,
                        band);
    }

    private static int part(Radiotap header, RadiotapField field, int part) {
        return (int) header.get(field, part).orElseThrow();
    }
}
