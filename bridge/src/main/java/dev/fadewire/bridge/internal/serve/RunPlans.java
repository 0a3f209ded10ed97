package dev.fadewire.bridge.internal.serve;

import dev.fadewire.bridge.internal.sim.Hello;
import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.engine.MediumEngine;
import dev.fadewire.emulator.internal.options.Setting;
import dev.fadewire.emulator.internal.options.Settings;
import dev.fadewire.emulator.internal.options.plan.Plan;
import dev.fadewire.serializers.LinkType;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the stations and options of a served run into plans: one link, shared air, or a link for each pair. */
final class RunPlans {
    private static final int ALL = Hello.Option.ALL;

    /** The options that have a meaning where the simulator carries the frames. */
    private static final List<Setting<?>> OF_FATES =
            List.of(Setting.CHANNEL, Setting.BPA, Setting.OUTAGE, Setting.FILTER, Setting.TIMELINE, Setting.SEED);

    private final RunOptions options;
    private final List<String> names;

    RunPlans(RunOptions options) {
        this.options = options;
        names = options.names();
    }

    /** Two stations are the ends of a link, unless they have a MAC to share the air with: Fadewire's or their own. */
    boolean isLink(List<Hello.Claim> claims) {
        if (claims.size() != 2 || claims.get(0).role() == Hello.Role.PAIRS) {
            return false;
        }
        Settings first = options.of(0, ALL, Direction.FORWARD);
        Settings second = options.of(1, ALL, Direction.REVERSE);
        if (first.has(Setting.MAC) || second.has(Setting.MAC)) {
            return first.get(Setting.MAC).isEmpty() && second.get(Setting.MAC).isEmpty();
        }
        return claims.stream()
                .allMatch(claim -> claim.linkType() == LinkType.ETHERNET || claim.role() == Hello.Role.FATES);
    }

    Plan link() {
        return Plan.onlyLink(options.of(0, 1, Direction.FORWARD), options.of(1, 0, Direction.REVERSE));
    }

    Plan sharedAir() {
        refuseDirections();
        Settings withMac = Settings.DEFAULTS.with(Setting.MAC, "dcf");
        return stations(station -> withMac.with(options.of(station, ALL, Direction.FORWARD)));
    }

    /** Gives the pairs on shared air the channels that were set for them alone. */
    void setPairChannels(MediumEngine<?> engine) {
        options.narrowed().forEach((scope, own) -> {
            if (scope.receiver() == ALL) {
                return;
            }
            refuseAllBut(
                    List.of(Setting.CHANNEL, Setting.BPA),
                    own,
                    scope,
                    "on shared air, a pair has only its own channel and bpa");
            for (int sender = 0; sender < names.size(); sender++) {
                if (sender != scope.receiver() && (scope.sender() == ALL || scope.sender() == sender)) {
                    Settings settings = options.of(sender, scope.receiver(), Direction.FORWARD);
                    if (settings.get(Setting.CHANNEL) instanceof WifiLink) {
                        throw new InputException(
                                "the channel" + options.describe(scope) + " would set a radio's signal, which on"
                                        + " shared air is not a pair's. Give the sender a path-loss.");
                    }
                    engine.setPairChannel(
                            sender, scope.receiver(), settings.get(Setting.CHANNEL), settings.get(Setting.BPA));
                }
            }
        });
    }

    /** Checks the options of a run whose simulator carries the frames, and returns its stations as a plan for the captures. */
    Plan pairs() {
        refuseDirections();
        Stream.concat(Stream.of(new RunOptions.Scope(ALL, ALL)), options.narrowed().keySet().stream())
                .forEach(scope -> {
                    Settings settings = options.of(scope.sender(), scope.receiver(), Direction.FORWARD);
                    refuseAllBut(
                            OF_FATES,
                            settings,
                            scope,
                            "the simulator's own Wi-Fi carries these frames, and takes only their fates from Fadewire");
                    Plan.onlyLink(settings, settings);
                });
        return stations(station -> Settings.DEFAULTS);
    }

    Plan between(int first, int second) {
        return Plan.link(
                names.get(first) + "~" + names.get(second),
                options.of(first, second, Direction.FORWARD),
                options.of(second, first, Direction.FORWARD),
                List.of());
    }

    long seedOf(int station) {
        return options.of(station, ALL, Direction.FORWARD).get(Setting.SEED);
    }

    private Plan stations(IntFunction<Settings> settings) {
        return new Plan(
                Plan.MEDIUM,
                IntStream.range(0, names.size())
                        .mapToObj(station -> new Plan.Port(names.get(station), settings.apply(station)))
                        .toList(),
                List.of());
    }

    private void refuseDirections() {
        if (options.hasDirections()) {
            throw new InputException(
                    "only a link has a forward and a reverse direction. Leave the prefix out, and set the option for one station or pair.");
        }
    }

    private void refuseAllBut(List<Setting<?>> allowed, Settings settings, RunOptions.Scope scope, String reason) {
        Stream<Setting<?>> given =
                settings.given().stream().filter(setting -> settings.differs(Settings.DEFAULTS, setting));
        Stream<Setting<?>> changed = settings.get(Setting.TIMELINE).stream()
                .flatMap(file -> Direction.BOTH.stream().flatMap(direction -> file.changedIn(direction).stream()));
        Stream.concat(given, changed)
                .filter(setting -> !allowed.contains(setting))
                .findFirst()
                .ifPresent(setting -> {
                    throw new InputException("the option " + setting.key() + options.describe(scope)
                            + " would have no effect: " + reason + ". Use only "
                            + allowed.stream().map(Setting::key).collect(Collectors.joining(", ")) + ".");
                });
    }
}
