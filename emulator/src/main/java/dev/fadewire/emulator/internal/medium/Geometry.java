package dev.fadewire.emulator.internal.medium;

import dev.fadewire.emulator.internal.channel.Dot11g;
import dev.fadewire.emulator.internal.phy.RadioMath;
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
 * Whom each station reaches. A sender's neighbours are worked out when it first needs them, and kept until a station has
 * moved by a step or has changed. What it holds is replaced and never altered, so copies share most of it.
 */
final class Geometry {
    /** A weaker signal than so far below the noise is ignored. It would have raised the noise by 0.4 dB. */
    private static final double BELOW_NOISE_DB = 10;

    /** A station as the others see it. */
    private record Node(StationConfig options, ReceptionModel receptionModel, Mobility route) {}

    private record Reach(double powerDbm, List<Neighbour> neighbours) {}

    /** All stations at one time, which stands for the times before {@code untilNanos}. */
    private record Layout(
            long untilNanos, List<Position> positions, Grid grid, List<Map<Integer, Double>> listedLossesDb) {}

    /** What answers all who look at one time. */
    private record Look(long nanos, Geometry geometry) {}

    private final RandomStream shadows;
    private final List<Node> nodes;
    private final @Nullable Reach[] reaches;
    private @Nullable Layout layout;
    private @Nullable Look look;

    /** Until a station is given a place, the distance of a {@code dot11g} channel stands. */
    private boolean hasPlaces;

    Geometry(int stations, RandomStream shadows) {
        this.shadows = shadows;
        nodes = new ArrayList<>();
        reaches = new Reach[stations];
    }

    Geometry(Geometry original) {

        shadows = original.shadows;
        nodes = new ArrayList<>(original.nodes);
        reaches = original.reaches.clone();
        layout = original.layout;
        hasPlaces = original.hasPlaces;
    }

    /** Adds the next station, or changes one. */
    void configure(int station, StationConfig options, ReceptionModel receptionModel) {
        if (station == nodes.size()) {
            nodes.add(new Node(options, receptionModel, Mobility.stayingAt(Position.ORIGIN)));
        } else {
            nodes.set(station, new Node(options, receptionModel, nodes.get(station).route));
        }
        layout = null;
        look = null;
    }

    void place(int station, Mobility route) {
        nodes.set(station, new Node(nodes.get(station).options, nodes.get(station).receptionModel, route));
        hasPlaces = true;
        layout = null;
        look = null;
    }

    Position positionOf(int station, long nowNanos) {
        return nodes.get(station).route.at(nowNanos);
    }

    /** The nearest comes first. */
    List<Neighbour> neighboursOf(int sender, double powerDbm, long nowNanos) {
        if (layout == null || nowNanos >= layout.untilNanos) {
            layout = layOut(nowNanos);
            Arrays.fill(reaches, null);
        }
        Reach reach = reaches[sender];
        if (reach == null || reach.powerDbm != powerDbm) {
            reach = new Reach(powerDbm, findNeighbours(sender, powerDbm, layout));
            reaches[sender] = reach;
        }
        return reach.neighbours;
    }

    /** The same, but it changes no later answer: a layout that is made early would shift the steps of moving stations. */
    List<Neighbour> lookFrom(int sender, double powerDbm, long nowNanos) {
        if (look == null || look.nanos != nowNanos) {
            boolean isMoving = nodes.stream().anyMatch(node -> node.route.metresPerSecond(nowNanos) > 0);
            look = new Look(nowNanos, isMoving ? new Geometry(this) : this);
        }
        return look.geometry.neighboursOf(sender, powerDbm, nowNanos);
    }

    private Layout layOut(long nowNanos) {
        double stepNanos = nodes.stream()
                .mapToDouble(
                        node -> 1e9 * node.options.propagation().stepMetres() / node.route.metresPerSecond(nowNanos))
                .min()
                .orElseThrow();
        double floorDbm = nodes.stream().mapToDouble(Geometry::floorDbm).min().orElseThrow();
        double rangeMetres = nodes.stream()
                .mapToDouble(node -> node.receptionModel.rangeMetres(node.options.powerDbm() - floorDbm))
                .max()
                .orElseThrow();
        List<Position> positions =
                nodes.stream().map(node -> node.route.at(nowNanos)).toList();
        return new Layout(
                (long) ((double) nowNanos + stepNanos),
                positions,
                new Grid(positions, Math.max(1, rangeMetres)),
                listedLosses());
    }

    /** A loss holds both ways, unless the other station lists its own. */
    private List<Map<Integer, Double>> listedLosses() {

        List<Map<Integer, Double>> losses = Stream.<Map<Integer, Double>>generate(HashMap::new)
                .limit(nodes.size())
                .toList();
        for (int station = 0; station < nodes.size(); station++) {
            for (Map.Entry<Integer, Double> path :
                    nodes.get(station).options.pathLossesDb().entrySet()) {
                int other = path.getKey();
                losses.get(station).put(other, path.getValue());
                losses.get(other).putIfAbsent(station, path.getValue());
            }
        }
        return losses;
    }

    private List<Neighbour> findNeighbours(int sender, double powerDbm, Layout now) {
        Node from = nodes.get(sender);
        Map<Integer, Double> listed = now.listedLossesDb.get(sender);
        BitSet candidates = new BitSet();
        if (from.options.fixedLink() != null || powerDbm > from.options.powerDbm()) {
            candidates.set(0, nodes.size());
        } else {
            now.grid.addNear(now.positions.get(sender), candidates);
            listed.keySet().forEach(candidates::set);
        }
        candidates.clear(sender);
        List<Neighbour> neighbours = new ArrayList<>();
        for (int station = candidates.nextSetBit(0); station >= 0; station = candidates.nextSetBit(station + 1)) {
            Node to = nodes.get(station);
            double metres = now.positions.get(sender).metresTo(now.positions.get(station));
            Double listedDb = listed.get(station);
            Dot11g set = listedDb == null ? from.options.fixedLink() : null;
            double signalDbm = set != null
                    ? to.options.phy().noiseDbm()
                            + set.snrDbAt(powerDbm, hasPlaces ? set.pathLossDbAt(metres) : set.pathLossDb())
                    : powerDbm
                            - (listedDb != null
                                    ? listedDb
                                    : from.receptionModel.attenuationDb(metres, shareOf(sender, station)));
            if (to.options.hertz() == from.options.hertz() && (set != null || signalDbm >= floorDbm(to))) {
                double milliwatts = RadioMath.linear(signalDbm);
                long delayNanos = Math.round(1e9 * metres / RadioMath.LIGHT_METRES_PER_SECOND);
                neighbours.add(new Neighbour(
                        station,
                        delayNanos,
                        signalDbm,
                        milliwatts,
                        set != null || to.receptionModel.senses(milliwatts)));
            }
        }
        neighbours.sort(Comparator.comparingLong(Neighbour::delayNanos));
        return neighbours;
    }

    private double shareOf(int a, int b) {
        return shadows.numbered((long) Math.min(a, b) << 32 | Math.max(a, b)).nextDouble();
    }

    private static double floorDbm(Node node) {
        return Math.min(node.options.sensitivityDbm(), node.options.phy().noiseDbm() - BELOW_NOISE_DB);
    }
}
