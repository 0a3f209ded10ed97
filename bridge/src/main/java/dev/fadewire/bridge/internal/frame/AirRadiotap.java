package dev.fadewire.bridge.internal.frame;

import dev.fadewire.emulator.internal.channel.Transmission;
import dev.fadewire.emulator.internal.phy.Band;
import dev.fadewire.emulator.internal.phy.PhyRate;
import dev.fadewire.emulator.internal.phy.RadiotapRate;
import dev.fadewire.serializers.radiotap.Radiotap;
import dev.fadewire.serializers.radiotap.RadiotapBuilder;
import dev.fadewire.serializers.radiotap.RadiotapField;
import dev.fadewire.serializers.radiotap.RadiotapFlags;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Writes a captured frame's radiotap header. The channel's values override those of the frame's own header. */
final class AirRadiotap {
    private static final List<RadiotapField> FIELDS = List.of(RadiotapField.values());
    private static final long RATE_UNIT = 500_000;
    private static final int HIGHEST_RATE = 0x7f;

    private final RadiotapBuilder header = Radiotap.builder();

    void write(Transmission transmission, Framing framing, boolean isBad, ByteBuffer out) {
        for (int i = 0; i < FIELDS.size(); i++) {
            header.remove(FIELDS.get(i));
        }
        int flags = RadiotapFlags.FCS_AT_END | (isBad ? RadiotapFlags.BAD_FCS : 0);
        flags |= transmission.frame().txVector().shortPreamble() ? RadiotapFlags.SHORT_PREAMBLE : 0;
        if (framing instanceof RadioFraming own) {
            own.radio().radiotap().ifPresent(this::copyFields);
            own.radio().signalDbm().ifPresent(dbm -> setPower(RadiotapField.SIGNAL_DBM, dbm));
        }
        if (!Double.isNaN(transmission.hertz())) {
            setChannel((int) Math.round(transmission.hertz() / 1e6), transmission);
        }
        header.set(RadiotapField.TSFT, (transmission.startNanos() + transmission.preambleNanos()) / 1000);
        header.set(RadiotapField.FLAGS, flags);
        setRate(transmission, framing);
        setPower(RadiotapField.TX_POWER_DBM, transmission.powerDbm());
        setPower(RadiotapField.SIGNAL_DBM, transmission.signalDbm());
        setPower(RadiotapField.NOISE_DBM, transmission.noiseDbm());
        header.writeTo(out);
    }

    private void copyFields(Radiotap own) {
        for (RadiotapField field : FIELDS) {
            if (own.has(field)) {
                long[] parts = new long[field.parts()];
                Arrays.setAll(parts, part -> own.get(field, part).orElseThrow());
                header.set(field, parts);
            }
        }
    }

    private void setChannel(int mhz, Transmission transmission) {
        PhyRate rate = transmission.phyRate() != null
                ? transmission.phyRate()
                : transmission.frame().txVector().rate();
        int flags = Band.of(mhz * 1e6) == Band.GHZ_2_4 ? RadiotapFlags.CHANNEL_2GHZ : RadiotapFlags.CHANNEL_5GHZ;
        if (rate != null) {
            flags |= rate.isOfdm() ? RadiotapFlags.CHANNEL_OFDM : RadiotapFlags.CHANNEL_CCK;
        }
        header.set(RadiotapField.CHANNEL, mhz, flags);
    }

    /** A frame that goes at its own MCS keeps its own fields, which may say more. A rate that no field can hold is left out. */
    private void setRate(Transmission transmission, Framing framing) {
        long bitsPerSecond = transmission.bitsPerSecond();
        PhyRate rate = transmission.rate();
        if (rate != null && rate.format().hasMcsIndex()) {
            PhyRate inHeader =
                    framing instanceof RadioFraming ? framing.txVector().rate() : null;
            if (inHeader == null || !inHeader.in(rate.band()).equals(rate)) {
                RadiotapRate.write(rate, header);
            }
        } else if (bitsPerSecond != 0 && bitsPerSecond % RATE_UNIT == 0 && bitsPerSecond / RATE_UNIT <= HIGHEST_RATE) {
            header.set(RadiotapField.RATE, bitsPerSecond / RATE_UNIT);
            header.remove(RadiotapField.MCS).remove(RadiotapField.VHT).remove(RadiotapField.HE);
        }
    }

    private void setPower(RadiotapField field, double dbm) {
        if (!Double.isNaN(dbm)) {
            header.set(field, Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, Math.round(dbm))));
        }
    }
}
