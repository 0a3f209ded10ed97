package dev.fadewire.emulator.internal.phy;

/** The convolutional code of the OFDM rates, by its rate after puncturing. */
enum CodeRate {
    NONE,
    ONE_HALF,
    TWO_THIRDS,
    THREE_QUARTERS
}
