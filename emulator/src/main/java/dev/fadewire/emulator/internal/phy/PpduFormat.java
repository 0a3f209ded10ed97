package dev.fadewire.emulator.internal.phy;

import java.util.EnumSet;
import java.util.List;

/** The PHYs of 802.11, by the preamble of their PPDUs, with what each allows. */
public enum PpduFormat {
    /** 802.11b. */
    DSSS(Mcs.DSSS_1, Mcs.CCK_11, 1, 4095, List.of(0), List.of(800)),
    /** 802.11a and g. */
    OFDM(Mcs.BPSK_1_2, Mcs.QAM_64_3_4, 1, 4095, List.of(48), List.of(800)),
    /** 802.11n, in the mixed format. */
    HT(Mcs.BPSK_1_2, Mcs.QAM_64_5_6, 4, 65_535, List.of(52, 108), List.of(800, 400)),
    /** 802.11ac. */
    VHT(Mcs.BPSK_1_2, Mcs.QAM_256_5_6, 8, 4_692_480, List.of(52, 108, 234, 468), List.of(800, 400)),
    /** 802.11ax, for a single user. */
    HE(Mcs.BPSK_1_2, Mcs.QAM_1024_5_6, 8, 6_500_631, List.of(234, 468, 980, 1960), List.of(800, 1600, 3200));

    private final int mostStreams;
    private final int longestPsduBytes;

    @SuppressWarnings("ImmutableEnumChecker") // these three are unmodifiable
    private final List<Mcs> schemes;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Integer> subcarriers;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Integer> guardsNanos;

    PpduFormat(
            Mcs first,
            Mcs last,
            int mostStreams,
            int longestPsduBytes,
            List<Integer> subcarriers,
            List<Integer> guardsNanos) {
        schemes = EnumSet.range(first, last).stream()
                .filter(mcs -> mostStreams == 1 || mcs != Mcs.BPSK_3_4)
                .toList();
        this.mostStreams = mostStreams;
        this.longestPsduBytes = longestPsduBytes;
        this.subcarriers = subcarriers;
        this.guardsNanos = guardsNanos;
    }

    /** Whether its rates go by an MCS index, as they do from 802.11n on. */
    public boolean hasMcsIndex() {
        return mostStreams > 1;
    }

    /** From the slowest on, and so by their MCS index. */
    public List<Mcs> schemes() {
        return schemes;
    }

    public int mostStreams() {
        return mostStreams;
    }

    public int longestPsduBytes() {
        return longestPsduBytes;
    }

    public List<Integer> widthsMhz() {
        return List.of(20, 40, 80, 160).subList(0, subcarriers.size());
    }

    public List<Integer> guardsNanos() {
        return guardsNanos;
    }

    int dataSubcarriers(int widthMhz) {
        return subcarriers.get(RadioMath.doublingsOf(widthMhz));
    }
}
