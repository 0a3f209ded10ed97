package dev.fadewire.emulator.internal.phy;

/** A modulation and coding scheme. Each family is in the order of speed. */
public enum Mcs {
    DSSS_1(Modulation.DBPSK, CodeRate.NONE),
    DSSS_2(Modulation.DQPSK, CodeRate.NONE),
    CCK_5_5(Modulation.CCK_16, CodeRate.NONE),
    CCK_11(Modulation.CCK_256, CodeRate.NONE),
    BPSK_1_2(Modulation.BPSK, CodeRate.ONE_HALF),
    BPSK_3_4(Modulation.BPSK, CodeRate.THREE_QUARTERS),
    QPSK_1_2(Modulation.QPSK, CodeRate.ONE_HALF),
    QPSK_3_4(Modulation.QPSK, CodeRate.THREE_QUARTERS),
    QAM_16_1_2(Modulation.QAM_16, CodeRate.ONE_HALF),
    QAM_16_3_4(Modulation.QAM_16, CodeRate.THREE_QUARTERS),
    QAM_64_2_3(Modulation.QAM_64, CodeRate.TWO_THIRDS),
    QAM_64_3_4(Modulation.QAM_64, CodeRate.THREE_QUARTERS),
    QAM_64_5_6(Modulation.QAM_64, CodeRate.FIVE_SIXTHS),
    QAM_256_3_4(Modulation.QAM_256, CodeRate.THREE_QUARTERS),
    QAM_256_5_6(Modulation.QAM_256, CodeRate.FIVE_SIXTHS),
    QAM_1024_3_4(Modulation.QAM_1024, CodeRate.THREE_QUARTERS),
    QAM_1024_5_6(Modulation.QAM_1024, CodeRate.FIVE_SIXTHS);

    final Modulation modulation;
    final CodeRate code;

    Mcs(Modulation modulation, CodeRate code) {
        this.modulation = modulation;
        this.code = code;
    }

    /** Whether only LDPC may code it. */
    public boolean needsLdpc() {
        return modulation == Modulation.QAM_1024;
    }

    /** Its rate on one stream of 20 MHz without HT, which also decides the rate of a response. */
    int referenceKbit() {
        return switch (this) {
            case DSSS_1, DSSS_2 -> 1000 * modulation.bits;
            case CCK_5_5, CCK_11 -> 1375 * modulation.bits;
            default -> 250 * code.dataBitsIn(48 * modulation.bits);
        };
    }
}
