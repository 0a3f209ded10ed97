package dev.fadewire.emulator.internal.channel;

import dev.fadewire.emulator.internal.Decimals;
import dev.fadewire.emulator.internal.frame.TxVector;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.BerTable;
import dev.fadewire.emulator.internal.phy.BerTables;
import dev.fadewire.emulator.internal.phy.Fade;
import dev.fadewire.emulator.internal.phy.Fading;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.spi.ChannelState;
import dev.fadewire.emulator.spi.FrameOnAir;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One direction of a {@link WifiLink}. It keeps the airtime and the error rate of its latest frame, since most frames share them. */
final class WifiChannel implements ChannelState {
    private final WifiLink model;
    private final BerTables tables;
    private final Supplier<String> label = this::label;
    private double pathLossDb;

    /** The rate that the latest frame asked for, and the same in its band. */
    private PhyRate asked;

    private PhyRate rate;
    private long bitsPerSecond;
    private int mpduBytes = -1;
    private long airtimeNanos;
    private double snrDb = Double.NaN;
    private double ber;
    private double fadeDb;

    private @Nullable Fade fade;

    /** The fade is this far on at time 0, and goes on at this speed, both in wavelengths. */
    private double origin;

    private double perNano;

    WifiChannel(WifiLink model, RandomGenerator random) {
        this.model = model;
        tables = new BerTables(model.phy());
        pathLossDb = model.pathLossDb();
        asked = model.rate();
        rate = asked;
        if (model.phy().fading() != null) {
            joinPath(RandomStream.of(random.nextLong()), 0);
        }
    }

    private WifiChannel(WifiChannel original) {
        model = original.model;
        tables = original.tables;
        pathLossDb = original.pathLossDb;
        asked = model.rate();
        rate = asked;
        fade = original.fade == null ? null : new Fade(original.fade);
        origin = original.origin;
        perNano = original.perNano;
    }

    @Override
    public void carry(FrameOnAir frame, RandomGenerator random) {
        Transmission transmission = Transmission.of(frame);
        TxVector txVector = transmission.frame().txVector();
        take(txVector);
        double powerDbm = Double.isNaN(txVector.powerDbm()) ? model.powerDbm() : txVector.powerDbm();
        double meanDb = model.snrDbAt(powerDbm, pathLossDb, rate.widthMhz());
        double noiseDbm = model.phy().noiseDbm(rate.widthMhz());
        if (transmission.frame().mpduBytes() != mpduBytes) {
            mpduBytes = transmission.frame().mpduBytes();
            bitsPerSecond = rate.bitsPerSecond();
            airtimeNanos = rate.airtimeNanos(mpduBytes, false);
        }
        transmission.sendAt(
                rate, bitsPerSecond, txVector.shortPreamble() ? rate.airtimeNanos(mpduBytes, true) : airtimeNanos);
        transmission.setFrequencyIfUnknown(model.hertz());
        if (fade != null) {
            snrDb = meanDb;
            exposeTo(fade, transmission);
        } else {
            if (meanDb != snrDb) {
                snrDb = meanDb;
                ber = tables.of(rate).decodedBer(snrDb);
            }
            transmission.exposeBits(transmission.bits(), ber);
        }
        transmission.measure(powerDbm, noiseDbm + snrDb + fadeDb, noiseDbm);
        transmission.setLazyLabel(label);
    }

    /** Takes its fade from a stream that the other direction has too. From now on, it goes on at this model's speed. */
    void joinPath(RandomStream path, long nowNanos) {
        Fading fading = model.phy().fading();
        if (fading != null) {
            double wanted = fading.dopplerHertzAt(model.hertz()) / 1e9;
            origin += (perNano - wanted) * (double) nowNanos;
            perNano = wanted;
            fade = new Fade(fading, path);
        }
    }

    @Override
    public void takeOver(ChannelState former, RandomGenerator random) {
        if (former instanceof WifiChannel wifi && wifi.fade != null) {
            origin = wifi.origin;
            perNano = wifi.perNano;
        }
    }

    /** Returns false where the SNR was given, so that the distance does not matter. */
    boolean setDistance(double metres) {
        pathLossDb = model.pathLossDbAt(metres);
        return !Double.isNaN(pathLossDb);
    }

    @Override
    public ChannelState copy() {
        return new WifiChannel(this);
    }

    /** A frame keeps its own rate, in the band of its own frequency if it has one. */
    @SuppressWarnings("ReferenceEquality") // only a shortcut
    private void take(TxVector txVector) {
        PhyRate own = txVector.rate();
        PhyRate wanted = own == null ? model.rate() : own;
        if (wanted != asked) {
            asked = wanted;
            boolean isOf11g = model.isDot11g() && !wanted.format().hasMcsIndex();
            rate = own == null ? wanted : own.in(isOf11g ? Band.GHZ_2_4 : txVector.bandOr(model.hertz()));
            snrDb = Double.NaN;
            mpduBytes = -1;
        }
    }

    /** The frame's signal is that of its first bits. */
    private void exposeTo(Fade path, Transmission transmission) {
        BerTable table = tables.of(rate);
        long preambleNanos = transmission.preambleNanos();
        double from = origin + perNano * (double) (transmission.startNanos() + preambleNanos);
        double length = perNano * (double) (transmission.durationNanos() - preambleNanos);
        int steps = Fade.stepsFor(transmission.bits(), length);
        for (int step = 0, left = transmission.bits(); step < steps; step++) {
            double gainDb = path.gainDb(from + length * (step + 0.5) / steps);
            int bits = left / (steps - step);
            transmission.exposeBits(bits, table.decodedBer(snrDb + gainDb));
            left -= bits;
            fadeDb = step == 0 ? gainDb : fadeDb;
        }
        transmission.setFade(path, from, 1e9 * perNano);
    }

    private String label() {
        return (model.isDot11g() ? "dot11g, " : "wifi, ") + rate + " at "
                + Decimals.plain(Math.rint((snrDb + fadeDb) * 10) / 10) + " dB"
                + (fade == null
                        ? ""
                        : (fadeDb > 0 ? ", lifted by " : ", faded by ")
                                + Decimals.plain(Math.rint(Math.abs(fadeDb) * 10) / 10) + " dB");
    }
}
