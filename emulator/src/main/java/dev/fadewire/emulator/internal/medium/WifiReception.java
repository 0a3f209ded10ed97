package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.BerTables;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadioMath;

/** The reception model of an 802.11 radio, with preamble detection, frame capture and bit errors by SINR. */
public final class WifiReception implements ReceptionModel {
    /** A preamble must stand 4 dB above other signals, as in ns-3. */
    private static final double PREAMBLE_RATIO = RadioMath.linear(4);

    private final StationConfig config;
    private final double sensitivity;
    private final double captureRatio;
    private final BerTables tables;

    public WifiReception(StationConfig config) {
        this.config = config;
        sensitivity = RadioMath.linear(config.sensitivityDbm());
        captureRatio = RadioMath.linear(config.phy().captureDb());
        tables = new BerTables(config.phy());
    }

    @Override
    public double attenuationDb(double metres, double share) {
        return config.propagation().lossDb(metres, config.hertz(), share);
    }

    @Override
    public double rangeMetres(double attenuationDb) {
        return config.propagation().rangeMetres(attenuationDb, config.hertz());
    }

    @Override
    public double add(double[] signals, int count, int without) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += i == without ? 0 : signals[i];
        }
        return sum;
    }

    @Override
    public boolean senses(double total) {
        return total >= sensitivity;
    }

    /** Within the CCA time any stronger signal wins. After that, it must be stronger by the capture ratio. */
    @Override
    public boolean switchesTo(double signal, double current, long currentNanos) {
        return signal > current && (currentNanos < DcfConfig.CCA_NANOS || signal >= current * captureRatio);
    }

    @Override
    public boolean detectsPreamble(double signal, double interference) {
        return signal >= interference * PREAMBLE_RATIO;
    }

    @Override
    public boolean survives(Transmission reception) {
        return reception.fate() == Fate.INTACT;
    }

    @Override
    public double bitErrorRate(PhyRate rate, double sinrDb) {
        return tables.of(rate).decodedBer(sinrDb);
    }
}
