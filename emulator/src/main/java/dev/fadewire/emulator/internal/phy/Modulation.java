package dev.fadewire.emulator.internal.phy;

/** How bits become symbols. */
enum Modulation {
    DBPSK(1),
    DQPSK(2),
    CCK_16(4),
    CCK_256(8),
    BPSK(1),
    QPSK(2),
    QAM_16(4),
    QAM_64(6),
    QAM_256(8),
    QAM_1024(10);

    /** The bits in a symbol, or with OFDM on one of its subcarriers. */
    final int bits;

    Modulation(int bits) {
        this.bits = bits;
    }
}
