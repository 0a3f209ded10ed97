package dev.fadewire.emulator.internal.phy;

/** The lengths of a PPDU's parts, after the TXTIME equations of IEEE 802.11 (clauses 15 to 19, 21 and 27). */
final class Airtime {
    private static final int SERVICE_BITS = 16;
    private static final int TAIL_BITS = 6;
    private static final int LEGACY_SYMBOL_NANOS = 4000;

    /** By the width's doublings: the subcarriers of the quarter symbol to which HE pads. */
    private static final int[] HE_SHORT_SUBCARRIERS = {60, 120, 240, 492};

    private Airtime() {}

    static long preambleNanos(PhyRate rate, boolean isShort) {
        int trainingFields = rate.streams() == 1 ? 1 : (rate.streams() + 1) / 2 * 2;
        return switch (rate.format()) {
            case DSSS -> isShort && rate.mcs() != Mcs.DSSS_1 ? 96_000 : 192_000;
            case OFDM -> 20_000;
            case HT -> 32_000 + 4000L * trainingFields;
            case VHT -> 36_000 + 4000L * trainingFields;
            case HE ->
                36_000 + (long) trainingFields * ((rate.guardNanos() == 3200 ? 12_800 : 6400) + rate.guardNanos());
        };
    }

    /** With the short guard interval, the time is rounded up to the symbols that an older station counts in. */
    static long dataNanos(PhyRate rate, int psduBytes) {
        if (!rate.isOfdm()) {
            return 1000 * divideUp(8000L * psduBytes, rate.mcs().referenceKbit());
        }
        long bits = SERVICE_BITS + 8L * psduBytes;
        int perSymbol = dataBitsPerSymbol(rate);
        long symbols = rate.isLdpc()
                ? ldpcSymbols(rate, bits, perSymbol)
                : divideUp(bits + (long) TAIL_BITS * encoders(rate, perSymbol), perSymbol);
        long nanos = symbols * symbolNanos(rate);
        return (rate.guardNanos() == 400 ? LEGACY_SYMBOL_NANOS * divideUp(nanos, LEGACY_SYMBOL_NANOS) : nanos)
                + rate.band().signalExtensionNanos();
    }

    static int symbolNanos(PhyRate rate) {
        return (rate.format() == PpduFormat.HE ? 12_800 : 3200) + rate.guardNanos();
    }

    static int dataBitsPerSymbol(PhyRate rate) {
        return rate.mcs().code.dataBitsIn(codedBitsPerSymbol(rate));
    }

    private static int codedBitsPerSymbol(PhyRate rate) {
        return codedBitsOn(rate.format().dataSubcarriers(rate.widthMhz()), rate);
    }

    private static int codedBitsOn(int subcarriers, PhyRate rate) {
        return subcarriers * rate.mcs().modulation.bits * rate.streams();
    }

    /** A convolutional encoder takes 300 Mbit/s in HT and 600 in VHT, and all must get the same number of bits. */
    private static int encoders(PhyRate rate, int perSymbol) {
        if (rate.format() != PpduFormat.VHT) {
            return rate.format() == PpduFormat.HT && perSymbol > 1080 ? 2 : 1;
        }
        int count = (int) divideUp(perSymbol, 2160);
        while (perSymbol % count != 0 || codedBitsPerSymbol(rate) % count != 0) {
            count++;
        }
        return count;
    }

    /** HT codes the bits as they are, VHT pads them to a symbol first, and HE to a quarter of one. */
    private static long ldpcSymbols(PhyRate rate, long bits, int perSymbol) {
        long symbols = divideUp(bits, perSymbol);
        if (rate.format() == PpduFormat.HE) {
            int quarter = rate.mcs()
                    .code
                    .dataBitsIn(codedBitsOn(HE_SHORT_SUBCARRIERS[RadioMath.doublingsOf(rate.widthMhz())], rate));
            if (bits - (symbols - 1) * perSymbol <= 3L * quarter) {
                return symbols; // which has room for one more quarter
            }
        }
        long payloadBits = rate.format() == PpduFormat.HT ? bits : symbols * perSymbol;
        return symbols + (puncturesTooMuch(payloadBits, symbols * codedBitsPerSymbol(rate), rate.mcs().code) ? 1 : 0);
    }

    /** Whether fitting the LDPC codewords into the available bits would cost too many parity bits (19.3.11.7.5). */
    private static boolean puncturesTooMuch(long payloadBits, long availableBits, CodeRate code) {
        double parity = 1 - code.share();
        double spare = (double) (availableBits - payloadBits) / parity;
        long words =
                availableBits <= 1944 ? 1 : availableBits <= 2592 ? 2 : divideUp(payloadBits, code.dataBitsIn(1944));
        int length;
        if (availableBits <= 648) {
            length = spare >= 912 ? 1296 : 648;
        } else if (availableBits <= 1296) {
            length = spare >= 1464 ? 1944 : 1296;
        } else {
            length = availableBits > 1944 && availableBits <= 2592 && spare < 2916 ? 1296 : 1944;
        }
        long shortened = Math.max(0, words * code.dataBitsIn(length) - payloadBits);
        double punctured = (double) Math.max(0, words * length - availableBits - shortened);
        double parityBits = (double) (words * (length - code.dataBitsIn(length)));
        return punctured > 0.3 * parityBits
                || (punctured > 0.1 * parityBits && (double) shortened < 1.2 * punctured * code.share() / parity);
    }

    private static long divideUp(long dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
