package dev.fadewire.cli;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.options.ChannelProviders;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.PhyRate;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "rates",
        description =
                "Prints 802.11's rates with their airtime and the SNR that they need, as CSV: mcs,rate_mbit,airtime_us,snr_db.")
final class RatesCommand implements Callable<Integer> {
    private static final double LOSS = 0.1;

    @Option(
            names = "--channel",
            required = true,
            paramLabel = "MODEL",
            description = "wifi or dot11g, without a rate or an SNR, as in wifi:standard=ac,width=80,streams=2.")
    private String channel = "";

    @Option(
            names = "--bytes",
            paramLabel = "N",
            description = "The length of the PSDU, of which one in ten is lost at that SNR. Default: 1500.")
    private String bytes = "1500";

    @Override
    public Integer call() {
        WifiLink link = Flag.read("--channel", channel, ChannelProviders::radio);
        int psduBytes = Flag.read("--bytes", bytes, text ->
                (int) Units.count(text, 1, link.rate().format().longestPsduBytes()));
        StringBuilder csv = new StringBuilder("mcs,rate_mbit,airtime_us,snr_db\n");
        for (PhyRate rate : link.rates()) {
            String mbit = Decimals.plain(Math.rint(100 * rate.mbit()) / 100);
            csv.append(String.format(
                    Locale.ROOT,
                    "%s,%s,%s,%.2f\n",
                    rate.format().hasMcsIndex() ? String.valueOf(rate.index()) : mbit,
                    mbit,
                    Decimals.plain((double) rate.ppduNanos(psduBytes, false) / 1e3),
                    link.snrDbFor(rate, psduBytes, LOSS)));
        }
        System.out.print(csv);
        return 0;
    }
}
