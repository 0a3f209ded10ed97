package dev.fadewire.emulator.internal.medium;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Fate;
import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadioMath;
import java.util.Map;

/** The judgements of an 802.11g radio. */
public final class Dot11gReception implements ReceptionModel {
    /** A preamble must stand 4 dB above other signals, as in ns-3. */
    private static final double PREAMBLE_RATIO = RadioMath.linear(4);

    private final StationConfig options;
    private final double sensitivity;
    private final double captureRatio;
    private final Map<PhyRate, BerTable> tables;

    public Dot11gReception(StationConfig options) {
        this.options = options;
        sensitivity = RadioMath.linear(options.sensitivityDbm());
        captureRatio = RadioMath.linear(options.phy().captureDb());
        tables = BerTable.byRate(options.phy().errors(), options.phy().fading());
    }

    @Override
    public double attenuationDb(double metres, double share) {
        return options.propagation().lossDb(metres, options.hertz(), share);
    }

    @Override
    public double rangeMetres(double attenuationDb) {
        return options.propagation().rangeMetres(attenuationDb, options.hertz());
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

    /** Until it has noticed one signal, it takes the stronger. */
    @Override
    public boolean turnsTo(double signal, double followed, long followedNanos) {
        return signal > followed && (followedNanos < DcfConfig.CCA_NANOS || signal >= followed * captureRatio);
    }

    @Override
    public boolean acquires(double signal, double interference) {
        return signal >= interference * PREAMBLE_RATIO;
    }

    @Override
    public boolean survives(Transmission reception) {
        return reception.fate() == Fate.INTACT;
    }

    @Override
    public double bitErrorRate(PhyRate rate, double sinrDb) {
        return requireNonNull(tables.get(rate)).decodedBer(sinrDb);
    }
}
