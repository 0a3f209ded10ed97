package dev.fadewire.emulator.internal.phy;

import org.jspecify.annotations.Nullable;

/** The {@link BerTable} of each rate under one model, found without a search. Thread-safe. */
public final class BerTables {
    private static final int SCHEMES = Mcs.values().length;

    private final ErrorRateModel model;
    private final SymbolFading fading;

    /** Threads that race for a table find the same one. */
    private final @Nullable BerTable[] tables = new BerTable[3 * SCHEMES];

    public BerTables(PhyConfig phy) {
        model = phy.errors();
        fading = phy.symbolFading();
    }

    @SuppressWarnings("EnumOrdinal") // only an index
    public BerTable of(PhyRate rate) {
        int index = SCHEMES * (rate.isLdpc() ? 2 : rate.format().hasMcsIndex() ? 1 : 0)
                + rate.mcs().ordinal();
        BerTable table = tables[index];
        if (table == null) {
            table = BerTable.of(model, rate, fading);
            tables[index] = table;
        }
        return table;
    }
}
