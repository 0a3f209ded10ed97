package dev.fadewire.emulator.internal.medium;

import static java.util.Objects.requireNonNull;

import dev.fadewire.emulator.internal.channel.Dot11g;
import dev.fadewire.emulator.internal.link.Plan;
import dev.fadewire.emulator.internal.link.Setting;
import dev.fadewire.emulator.internal.phy.Radio;
import dev.fadewire.emulator.internal.random.RandomStream;
import dev.fadewire.emulator.internal.space.Grid;
import dev.fadewire.emulator.internal.space.Position;
import dev.fadewire.emulator.internal.space.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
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
    private record Site(StationOptions options, Judgements judgements, Route route) {}

    private record Reach(double powerDbm, List<Neighbour> neighbours) {}

    /** All stations at one time, which stands for the times before {@code untilNanos}. */
    private record Layout(
            long untilNanos, List<Position> positions, Grid grid, List<Map<Integer, Double>> listedLossesDb) {}

    /** What answers all who look at one time. */
    private record Look(long nanos, Geometry geometry) {}

    private final Plan plan;
    private final RandomStream shadows;
    private final List<Site> sites;
    private final @Nullable Reach[] reaches;
    private @Nullable Layout layout;
    private @Nullable Look look;

    /** Until a station is given a place, the distance of a {@code dot11g} channel stands. */
    private boolean hasPlaces;

    Geometry(Plan plan) {
        this.plan = plan;
        shadows =
                plan.stream(0, plan.ports().get(0).settings().get(Setting.SEED)).named("shadowing");
        sites = new ArrayList<>();
        reaches = new Reach[plan.ports().size()];
    }

    Geometry(Geometry original) {
        plan = original.plan;
        shadows = original.shadows;
        sites = new ArrayList<>(original.sites);
        reaches = original.reaches.clone();
        layout = original.layout;
        hasPlaces = original.hasPlaces;
    }

    /** Adds the next station, or changes one. */
    void equip(int station, StationOptions options, Judgements judgements) {
        if (station == sites.size()) {
            sites.add(new Site(options, judgements, Route.stayingAt(Position.ORIGIN)));
        } else {
            sites.set(station, new Site(options, judgements, sites.get(station).route));
        }
        layout = null;
        look = null;
    }

    void place(int station, Route route) {
        sites.set(station, new Site(sites.get(station).options, sites.get(station).judgements, route));
        hasPlaces = true;
        layout = null;
        look = null;
    }

    Position positionOf(int station, long nowNanos) {
        return sites.get(station).route.at(nowNanos);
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
            boolean isMoving = sites.stream().anyMatch(site -> site.route.metresPerSecond(nowNanos) > 0);
            look = new Look(nowNanos, isMoving ? new Geometry(this) : this);
        }
        return look.geometry.neighboursOf(sender, powerDbm, nowNanos);
    }

    private Layout layOut(long nowNanos) {
        double stepNanos = sites.stream()
                .mapToDouble(
                        site -> 1e9 * site.options.propagation().stepMetres() / site.route.metresPerSecond(nowNanos))
                .min()
                .orElseThrow();
        double floorDbm = sites.stream().mapToDouble(Geometry::floorDbm).min().orElseThrow();
        double rangeMetres = sites.stream()
                .mapToDouble(site -> site.judgements.rangeMetres(site.options.powerDbm() - floorDbm))
                .max()
                .orElseThrow();
        List<Position> positions =
                sites.stream().map(site -> site.route.at(nowNanos)).toList();
        return new Layout(
                (long) ((double) nowNanos + stepNanos),
                positions,
                new Grid(positions, Math.max(1, rangeMetres)),
                listedLosses());
    }

    /** A loss holds both ways, unless the other station lists its own. */
    private List<Map<Integer, Double>> listedLosses() {
        Map<String, Integer> numbers = new HashMap<>();
        plan.portNames().forEach(name -> numbers.put(name.toLowerCase(Locale.ROOT), numbers.size()));
        List<Map<Integer, Double>> losses = Stream.<Map<Integer, Double>>generate(HashMap::new)
                .limit(sites.size())
                .toList();
        for (int station = 0; station < sites.size(); station++) {
            for (Map.Entry<String, Double> path :
                    sites.get(station).options.pathLossesDb().entrySet()) {
                int other = requireNonNull(numbers.get(path.getKey()));
                losses.get(station).put(other, path.getValue());
                losses.get(other).putIfAbsent(station, path.getValue());
            }
        }
        return losses;
    }

    private List<Neighbour> findNeighbours(int sender, double powerDbm, Layout now) {
        Site from = sites.get(sender);
        Map<Integer, Double> listed = now.listedLossesDb.get(sender);
        BitSet candidates = new BitSet();
        if (from.options.setLink() != null || powerDbm > from.options.powerDbm()) {
            candidates.set(0, sites.size());
        } else {
            now.grid.addNear(now.positions.get(sender), candidates);
            listed.keySet().forEach(candidates::set);
        }
        candidates.clear(sender);
        List<Neighbour> neighbours = new ArrayList<>();
        for (int station = candidates.nextSetBit(0); station >= 0; station = candidates.nextSetBit(station + 1)) {
            Site to = sites.get(station);
            double metres = now.positions.get(sender).metresTo(now.positions.get(station));
            Double listedDb = listed.get(station);
            Dot11g set = listedDb == null ? from.options.setLink() : null;
            double signalDbm = set != null
                    ? to.options.phy().noiseDbm()
                            + set.snrDbAt(powerDbm, hasPlaces ? set.pathLossDbAt(metres) : set.pathLossDb())
                    : powerDbm
                            - (listedDb != null
                                    ? listedDb
                                    : from.judgements.attenuationDb(metres, shareOf(sender, station)));
            if (to.options.hertz() == from.options.hertz() && (set != null || signalDbm >= floorDbm(to))) {
                double milliwatts = Radio.linear(signalDbm);
                long delayNanos = Math.round(1e9 * metres / Radio.LIGHT_METRES_PER_SECOND);
                neighbours.add(new Neighbour(
                        station, delayNanos, signalDbm, milliwatts, set != null || to.judgements.senses(milliwatts)));
            }
        }
        neighbours.sort(Comparator.comparingLong(Neighbour::delayNanos));
        return neighbours;
    }

    private double shareOf(int a, int b) {
        return shadows.numbered((long) Math.min(a, b) << 32 | Math.max(a, b)).uniform();
    }

    private static double floorDbm(Site site) {
        return Math.min(site.options.sensitivityDbm(), site.options.phy().noiseDbm() - BELOW_NOISE_DB);
    }
}
