package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.frame.MacHeader;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Maps MAC addresses to stations. Like a bridge, it learns them from the source addresses of frames. */
final class AddressTable {
    static final int NOBODY = -1;

    private static final int MAX_ADDRESSES = 1 << 16;

    private final Map<Long, Integer> stations;
    private final BitSet known = new BitSet(0);
    private final boolean hasTwoStations;

    AddressTable(int stationCount) {
        stations = new HashMap<>();
        hasTwoStations = stationCount == 2;
    }

    AddressTable(AddressTable original) {
        stations = new HashMap<>(original.stations);
        known.or(original.known);
        hasTwoStations = original.hasTwoStations;
    }

    void learn(long address, int station) {
        if (address == MacHeader.NO_ADDRESS) {
            return;
        }
        if (stations.size() == MAX_ADDRESSES) {
            stations.clear();
            known.clear();
        }
        stations.put(address, station);
        known.set(station);
    }

    /** Whether any address of this station is known. */
    boolean knows(int station) {
        return known.get(station);
    }

    /**
     * The station that a frame is for, or {@link #NOBODY}. With only two stations, every unicast frame is for the other
     * one.
     */
    int addresseeOf(MacHeader header, int sender) {
        if (header.isForGroup()) {
            return NOBODY;
        }
        int station = hasTwoStations ? 1 - sender : stations.getOrDefault(header.receiver(), NOBODY);
        return station == sender ? NOBODY : station;
    }
}
