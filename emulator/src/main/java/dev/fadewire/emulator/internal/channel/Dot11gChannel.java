package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** One direction of a {@link Dot11g} link. It keeps the error rate of its latest frame, since most frames share it. */
final class Dot11gChannel implements ChannelState {
    private final Dot11g model;
    private double pathLossDb;
    private PhyRate rate;
    private BerTable table;
    private double snrDb;
    private double ber;
    private final Supplier<String> label = this::label;

    Dot11gChannel(Dot11g model, double pathLossDb) {
        this.model = model;
        this.pathLossDb = pathLossDb;
        rate = model.rate();
        table = model.tableOf(rate);
        lookUp(model.rate(), model.snrDb());
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {
        Transmission transmission = Transmission.of(frame);
        TxVector txVector = transmission.frame().txVector();
        PhyRate wanted = Objects.requireNonNullElse(txVector.rate(), model.rate());
        double powerDbm = Double.isNaN(txVector.powerDbm()) ? model.powerDbm() : txVector.powerDbm();
        double wantedSnrDb = model.snrDbAt(powerDbm, pathLossDb);
        if (wanted != rate || wantedSnrDb != snrDb) {
            lookUp(wanted, wantedSnrDb);
        }
        transmission.sendAt(rate);
        transmission.setFrequencyIfUnknown(model.hertz());
        transmission.measure(
                powerDbm, model.phy().noiseDbm() + snrDb, model.phy().noiseDbm());
        transmission.exposeBits(transmission.bits(), ber);
        transmission.setLazyLabel(label);
    }

    /** Returns false where the SNR was given, so that the distance does not matter. */
    boolean setDistance(double metres) {
        pathLossDb = model.pathLossDbAt(metres);
        return !Double.isNaN(pathLossDb);
    }

    @Override
    public ChannelState copy() {
        return new Dot11gChannel(model, pathLossDb);
    }

    private void lookUp(PhyRate newRate, double newSnrDb) {
        if (newRate != rate) {
            rate = newRate;
            table = model.tableOf(rate);
        }
        snrDb = newSnrDb;

        ber = table.decodedBer(snrDb);
    }

    private String label() {
        return "dot11g, " + Decimals.plain(rate.mbit()) + " Mbit/s at " + Decimals.plain(Math.rint(snrDb * 10) / 10)
                + " dB";
    }
}
