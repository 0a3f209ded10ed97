package dev.fadewire.emulator.internal.phy;

/** How bits become symbols. */
enum Modulation {
    DBPSK,
    DQPSK,
    CCK_16,
    CCK_256,
    BPSK,
    QPSK,
    QAM_16,
    QAM_64
}
