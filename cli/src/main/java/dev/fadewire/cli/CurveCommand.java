package dev.fadewire.cli;

import dev.fadewire.cli.internal.report.Page;
import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.spi.ChannelModel;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "curve", description = "Prints a channel's error rates against the SNR, as CSV: snr_db,ber,per.")
final class CurveCommand implements Callable<Integer> {
    private static final int MOST_POINTS = 1_000_000;

    @Option(
            names = "--channel",
            required = true,
            paramLabel = "MODEL",
            description = "wifi, dot11g or rayleigh, without its snr, as in wifi:standard=n,mcs=7.")
    private String channel = "";

    @Option(
            names = "--snr",
            required = true,
            paramLabel = "FROM:TO:STEP",
            description = "The range of SNRs in dB, as in 10:25:0.5.")
    private String snr = "";

    @Option(
            names = "--bytes",
            paramLabel = "N",
            description = "The frame length in bytes, for the packet error rate. Default: 1500.")
    private String bytes = "1500";

    @Mixin
    private PageFlag page = new PageFlag();

    @Override
    public Integer call() throws IOException {
        Outputs outputs = new Outputs();
        outputs.leaveStandardOutputTo("the CSV");
        page.claim(outputs);
        Map<Double, Double> bers = new TreeMap<>();
        Map<Double, Double> pers = new TreeMap<>();
        int frameBytes = Flag.read("--bytes", bytes, text -> (int) Units.count(text, 1, Integer.MAX_VALUE));
        StringBuilder csv = new StringBuilder("snr_db,ber,per\n");
        for (double snrDb : Flag.read("--snr", snr, CurveCommand::points)) {
            ChannelModel.ErrorRates rates =
                    Flag.read("--channel", channel, text -> ChannelProviders.errorRates(text, snrDb, frameBytes));
            csv.append(String.format(Locale.ROOT, "%s,%.9g,%.9g\n", Decimals.plain(snrDb), rates.ber(), rates.per()));
            bers.put(snrDb, rates.ber());
            pers.put(snrDb, rates.per());
        }
        System.out.print(csv);
        page.write(() -> {
            Page plots = new Page("fadewire curve " + channel, csv.toString());
            plots.chart("Error rates", "SNR in dB", "probability", true)
                    .add("of a bit", Page.Style.LINE, bers)
                    .add("of a frame", Page.Style.LINE, pers);
            plots.chart("Frames of " + frameBytes + " bytes", "SNR in dB", "share lost", false)
                    .add("lost", Page.Style.LINE, pers);
            return plots;
        });
        return 0;
    }

    /** Steps are added as decimals, so that 0.1 ten times is 1. */
    private static List<Double> points(String text) {
        List<BigDecimal> parts = Stream.of(text.split(":", -1))
                .map(part -> part.strip().toLowerCase(Locale.ROOT).endsWith("db") ? part : part + "dB")
                .map(part -> BigDecimal.valueOf(Units.decibels(part)))
                .toList();
        if (parts.size() != 3
                || parts.get(0).compareTo(parts.get(1)) > 0
                || parts.get(2).signum() <= 0) {
            throw new InputException(
                    "'" + text + "' is not an ascending range. Write FROM:TO:STEP in dB, as in 10:25:0.5.");
        }
        BigDecimal steps = parts.get(1).subtract(parts.get(0)).divideToIntegralValue(parts.get(2));
        if (steps.doubleValue() >= MOST_POINTS) {
            throw new InputException("'" + text + "' has over " + MOST_POINTS + " points. Take a larger step.");
        }
        return IntStream.rangeClosed(0, steps.intValue())
                .mapToObj(i -> parts.get(0)
                        .add(parts.get(2).multiply(BigDecimal.valueOf(i)))
                        .doubleValue())
                .toList();
    }
}
