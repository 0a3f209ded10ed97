package dev.fadewire.emulator.internal.space;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the stations near a place, at a cost that follows their number. Immutable. */
public final class Grid {
    private record Cell(long column, long row) {}

    private final Map<Cell, List<Integer>> stationsByCell = new HashMap<>();
    private final double cellMetres;

    public Grid(List<Position> positions, double rangeMetres) {
        cellMetres = rangeMetres;
        for (int station = 0; station < positions.size(); station++) {
            stationsByCell
                    .computeIfAbsent(cellOf(positions.get(station), 0, 0), cell -> new ArrayList<>())
                    .add(station);
        }
    }

    /** Adds all stations within the range, and some beyond it. */
    public void addNear(Position position, BitSet stations) {
        for (int i = 0; i < 9; i++) {
            stationsByCell
                    .getOrDefault(cellOf(position, i % 3 - 1, i / 3 - 1), List.of())
                    .forEach(stations::set);
        }
    }

    private Cell cellOf(Position position, int columnsOn, int rowsOn) {
        return new Cell(
                (long) Math.floor(position.x() / cellMetres) + columnsOn,
                (long) Math.floor(position.y() / cellMetres) + rowsOn);
    }
}
