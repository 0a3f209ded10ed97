package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.phy.RadioMath;
import dev.fadewire.emulator.internal.phy.Spectrum;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Grid;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.internal.space.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which stations each sender reaches, and with what signal and delay. The result is cached until a station
 * has moved by the propagation model's step or is reconfigured. Cached values are never altered, so copies share them.
 */
final class Geometry {
    /** A signal further below the noise than this is ignored. It would raise the noise by at most 0.4 dB. */
    private static final double BELOW_NOISE_DB = 10;

    /** A station as the others see it. */
    private record Node(StationConfig config, ReceptionModel receptionModel, Mobility mobility) {}

    private record CachedNeighbours(double powerDbm, int widthMhz, List<Neighbour> neighbours) {}

    /** The positions of all stations at one time, which are used until {@code untilNanos}. */
    private record Layout(
            long untilNanos, List<Position> positions, Grid grid, List<Map<Integer, Double>> listedLossesDb) {}

    /** The geometry that serves all calls of {@link #peekNeighbours} at one time. */
    private record Snapshot(long nanos, Geometry geometry) {}

    private final Shadowing shadowing;
    private final List<Node> nodes;
    private final @Nullable CachedNeighbours[] neighbourCache;
    private @Nullable Layout layout;
    private @Nullable Snapshot snapshot;

    /** Until some station has a position, a {@code wifi} channel keeps the distance that it was given. */
    private boolean hasPositions;

    Geometry(int stations, RandomStream shadowing) {
        this.shadowing = new Shadowing(stations, shadowing);
        nodes = new ArrayList<>();
        neighbourCache = new CachedNeighbours[stations];
    }

    Geometry(Geometry original) {
        shadowing = new Shadowing(original.shadowing);
        nodes = new ArrayList<>(original.nodes);
        neighbourCache = original.neighbourCache.clone();
        layout = original.layout;
        hasPositions = original.hasPositions;
    }

    /** Adds the next station, or changes one. */
    void configure(int station, StationConfig config, ReceptionModel receptionModel) {
        if (station == nodes.size()) {
            nodes.add(new Node(config, receptionModel, Mobility.stayingAt(Position.ORIGIN)));
        } else {
            nodes.set(station, new Node(config, receptionModel, nodes.get(station).mobility));
        }
        layout = null;
        snapshot = null;
    }

    void place(int station, Mobility mobility) {
        nodes.set(station, new Node(nodes.get(station).config, nodes.get(station).receptionModel, mobility));
        hasPositions = true;
        layout = null;
        snapshot = null;
    }

    Position positionOf(int station, long nowNanos) {
        return nodes.get(station).mobility.at(nowNanos);
    }

    /** The stations that a sender reaches, nearest first. */
    List<Neighbour> neighboursOf(int sender, double powerDbm, int widthMhz, long nowNanos) {
        if (layout == null || nowNanos >= layout.untilNanos) {
            layout = layOut(nowNanos);
            shadowing.follow(layout.positions);
            Arrays.fill(neighbourCache, null);
        }
        CachedNeighbours cached = neighbourCache[sender];
        if (cached == null || cached.powerDbm != powerDbm || cached.widthMhz != widthMhz) {
            cached = new CachedNeighbours(powerDbm, widthMhz, findNeighbours(sender, powerDbm, widthMhz, layout));
            neighbourCache[sender] = cached;
        }
        return cached.neighbours;
    }

    /**
     * As {@link #neighboursOf}, but without effect on the run. Refreshing the layout early would shift the times at
     * which moving stations are updated.
     */
    List<Neighbour> peekNeighbours(int sender, long nowNanos) {
        if (snapshot == null || snapshot.nanos != nowNanos) {
            boolean isMoving = nodes.stream()
                    .anyMatch(node -> node.mobility.metresPerSecond(nowNanos) > 0
                            || node.config.propagation().shadowingChanges());
            snapshot = new Snapshot(nowNanos, isMoving ? new Geometry(this) : this);
        }
        StationConfig config = nodes.get(sender).config;
        return snapshot.geometry.neighboursOf(
                sender, config.powerDbm(), config.rate().widthMhz(), nowNanos);
    }

    private Layout layOut(long nowNanos) {
        double stepNanos = nodes.stream()
                .mapToDouble(
                        node -> 1e9 * node.config.propagation().stepMetres() / node.mobility.metresPerSecond(nowNanos))
                .min()
                .orElseThrow();
        double floorDbm = nodes.stream().mapToDouble(Geometry::floorDbm).min().orElseThrow();
        double rangeMetres = nodes.stream()
                .mapToDouble(node -> node.receptionModel.rangeMetres(node.config.powerDbm() - floorDbm))
                .max()
                .orElseThrow();
        List<Position> positions =
                nodes.stream().map(node -> node.mobility.at(nowNanos)).toList();
        return new Layout(
                (long) ((double) nowNanos + stepNanos),
                positions,
                new Grid(positions, Math.max(1, rangeMetres)),
                listedLosses());
    }

    /** The listed path losses of each station. A loss applies both ways, unless the other station lists its own. */
    private List<Map<Integer, Double>> listedLosses() {

        List<Map<Integer, Double>> losses = Stream.<Map<Integer, Double>>generate(HashMap::new)
                .limit(nodes.size())
                .toList();
        for (int station = 0; station < nodes.size(); station++) {
            for (Map.Entry<Integer, Double> path :
                    nodes.get(station).config.pathLossesDb().entrySet()) {
                int other = path.getKey();
                losses.get(station).put(other, path.getValue());
                losses.get(other).putIfAbsent(station, path.getValue());
            }
        }
        return losses;
    }

    private List<Neighbour> findNeighbours(int sender, double powerDbm, int widthMhz, Layout now) {
        Node from = nodes.get(sender);
        Map<Integer, Double> listed = now.listedLossesDb.get(sender);
        BitSet candidates = new BitSet();
        if (from.config.fixedLink() != null || powerDbm > from.config.powerDbm()) {
            candidates.set(0, nodes.size());
        } else {
            now.grid.addNear(now.positions.get(sender), candidates);
            listed.keySet().forEach(candidates::set);
        }
        candidates.clear(sender);
        Spectrum sent = Spectrum.of(from.config.hertz(), widthMhz);
        List<Neighbour> neighbours = new ArrayList<>();
        for (int station = candidates.nextSetBit(0); station >= 0; station = candidates.nextSetBit(station + 1)) {
            Node to = nodes.get(station);
            double share =
                    sent.shareIn(Spectrum.of(to.config.hertz(), to.config.rate().widthMhz()));
            if (share == 0) {
                continue;
            }
            double metres = now.positions.get(sender).metresTo(now.positions.get(station));
            Double listedDb = listed.get(station);
            WifiLink fixedLink = listedDb == null ? from.config.fixedLink() : null;
            double signalDbm = fixedLink != null
                    ? to.config.phy().noiseDbm(widthMhz)
                            + fixedLink.snrDbAt(
                                    powerDbm,
                                    hasPositions ? fixedLink.pathLossDbAt(metres) : fixedLink.pathLossDb(),
                                    widthMhz)
                    : powerDbm
                            - (listedDb != null
                                    ? listedDb
                                    : from.receptionModel.attenuationDb(
                                            metres, shadowing.drawOf(sender, station, from.config.propagation())));
            if (fixedLink != null || signalDbm >= floorDbm(to)) {
                double milliwatts = share * RadioMath.linear(signalDbm);
                long delayNanos = Math.round(1e9 * metres / RadioMath.LIGHT_METRES_PER_SECOND);
                boolean isTuned = to.config.hertz() == from.config.hertz();
                neighbours.add(new Neighbour(
                        station,
                        delayNanos,
                        signalDbm,
                        milliwatts,
                        (fixedLink != null && isTuned) || to.receptionModel.senses(milliwatts),
                        isTuned));
            }
        }
        neighbours.sort(Comparator.comparingLong(Neighbour::delayNanos));
        return neighbours;
    }

    private static double floorDbm(Node node) {
        return Math.min(node.config.sensitivityDbm(), node.config.phy().noiseDbm() - BELOW_NOISE_DB);
    }
}
