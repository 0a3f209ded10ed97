package dev.fadewire.emulator.internal.phy;

/** The code of the OFDM rates, by its rate after puncturing. */
enum CodeRate {
    NONE(1, 1),
    ONE_HALF(1, 2),
    TWO_THIRDS(2, 3),
    THREE_QUARTERS(3, 4),
    FIVE_SIXTHS(5, 6);

    private final int dataBits;
    private final int codedBits;

    CodeRate(int dataBits, int codedBits) {
        this.dataBits = dataBits;
        this.codedBits = codedBits;
    }

    /** The whole data bits among so many coded ones. */
    int dataBitsIn(int coded) {
        return coded * dataBits / codedBits;
    }

    double share() {
        return (double) dataBits / codedBits;
    }
}
