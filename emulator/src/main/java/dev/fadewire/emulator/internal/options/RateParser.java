package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.PpduFormat;
import dev.fadewire.emulator.internal.phy.Standard;
import dev.fadewire.emulator.spi.Parameters;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the keys that choose an 802.11 rate, and refuses what the standard does not have. */
public final class RateParser {
    private static final Map<String, Standard> STANDARDS =
            Stream.of(Standard.values()).collect(Collectors.toMap(Standard::key, each -> each));

    private RateParser() {}

    /** As in {@code ac} or {@code 802.11ac}. */
    static Standard standard(String text) {
        return Choices.pick("standard", text.replaceFirst("^(802\\.)?11", ""), STANDARDS);
    }

    /** The highest that the other keys allow, unless they name one. */
    static PhyRate rate(Standard standard, Parameters keys, Band band) {
        PpduFormat format = standard.format();
        int width = oneOf(standard, "width", format.widthsMhz(), "", keys.value("width", RateParser::megahertz, 20));
        int streams = keys.value("streams", text -> (int) Units.count(text, 1, 1000), 1);
        int guard = oneOf(
                standard,
                "gi",
                format.guardsNanos(),
                "ns",
                keys.value("gi", text -> (int) Math.min(Integer.MAX_VALUE, Units.nanos(text)), 800));
        boolean isLdpc = keys.flag("ldpc");
        if (streams > format.mostStreams()) {
            throw new InputException("streams: " + standard + " has at most " + format.mostStreams()
                    + ". Give fewer, or take a newer standard.");
        }
        if (!format.hasMcsIndex()) {
            if (keys.has("mcs") || isLdpc) {
                throw new InputException(standard + " has no " + (isLdpc ? "ldpc" : "mcs")
                        + ". Give rate alone, or take standard n, ac or ax.");
            }
            List<PhyRate> rates = standard.namedRates();
            return keys.value("rate", text -> named(standard, text), rates.get(rates.size() - 1))
                    .in(band);
        }
        if (keys.has("rate")) {
            throw new InputException(standard + " takes mcs, and not rate. 'fadewire rates' lists what each carries.");
        }
        int most = format.schemes().size() - 1;
        IntFunction<Optional<PhyRate>> rateOf =
                index -> PhyRate.ofIndex(format, index, width, streams, guard, isLdpc, band);
        int index = keys.value(
                "mcs",
                text -> (int) Units.count(text, 0, 1000),
                rateOf.apply(most).isPresent() ? most : most - 1);
        if (index > most) {
            throw new InputException("mcs: " + standard + " has no MCS " + index + ". Give 0 to " + most
                    + ", which count within one stream, and streams for more.");
        }
        PhyRate rate = rateOf.apply(index)
                .orElseThrow(() -> new InputException(standard + " has no MCS " + index + " at " + width + " MHz with "
                        + (streams == 1 ? "1 stream" : streams + " streams")
                        + ". Give another mcs, width or number of streams."));
        if (keys.has("ldpc") && !isLdpc && rate.isLdpc()) {
            throw new InputException(standard + " has MCS " + index + " only with LDPC. Leave ldpc=off out.");
        }
        return rate;
    }

    /** A rate in Mbit/s. */
    static PhyRate named(Standard standard, String text) {
        return PhyRate.ofMbit(Units.phyMbit(text))
                .filter(standard.namedRates()::contains)
                .orElseThrow(() -> new InputException(
                        standard + " has no rate '" + text + "'. Use one of: " + listed(standard) + "."));
    }

    /** Its rates in Mbit/s, for an error. */
    public static String listed(Standard standard) {
        return standard.namedRates().stream()
                .map(rate -> Decimals.plain(rate.mbit()))
                .collect(Collectors.joining(", "));
    }

    /** A channel's number at 2.4 or 5 GHz, or a frequency in any of the three bands. */
    static double channelHertz(String text) {
        if (text.matches("\\d{1,3}")) {
            int number = Integer.parseInt(text);
            if (number < 1 || (number > 14 && number < 32) || number > 177) {
                throw new InputException("there is no channel " + text
                        + ". Give 1 to 14, 32 to 177, or at 6 GHz a frequency such as 5955MHz.");
            }
            return number == 14 ? 2484e6 : (number < 14 ? 2407e6 : 5000e6) + 5e6 * number;
        }
        double hertz = Units.hertz(text);
        if (hertz < 2400e6 || (hertz > 2500e6 && hertz < 4900e6) || hertz > 7125e6) {
            throw new InputException(
                    "802.11 has no channel at " + text + ". Give 2400MHz to 2500MHz, or 4900MHz to 7125MHz.");
        }
        return hertz;
    }

    /** Refuses a standard or a width that the frequency's band does not have. */
    public static void checkBand(Standard standard, int widthMhz, double hertz) {
        Band band = Band.of(hertz);
        if (!standard.bands().contains(band)) {
            throw new InputException(
                    standard + " has no channel at " + Decimals.plain(hertz / 1e6) + "MHz. Give a frequency at "
                            + standard.bands().stream().map(Band::toString).collect(Collectors.joining(" or "))
                            + ", or one of the standards "
                            + Stream.of(Standard.values())
                                    .filter(other -> other.bands().contains(band))
                                    .map(Standard::key)
                                    .collect(Collectors.joining(", "))
                            + ".");
        }
        if (band == Band.GHZ_2_4 && widthMhz > 40) {
            throw new InputException("there is no width of " + widthMhz + " MHz at " + band
                    + ". Give 20 or 40, or a frequency such as 5180MHz.");
        }
    }

    private static int megahertz(String text) {
        return (int) Units.count(text.replaceFirst("(?i)\\s*mhz$", ""), 1, 100_000);
    }

    private static int oneOf(Standard standard, String key, List<Integer> allowed, String unit, int value) {
        if (!allowed.contains(value)) {
            throw new InputException(standard + " has no " + key + "=" + value + unit + ". Use one of: "
                    + allowed.stream().map(each -> each + unit).collect(Collectors.joining(", ")) + ".");
        }
        return value;
    }
}
