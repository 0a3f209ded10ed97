package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides what each column of a measured trace is for, and refuses one whose meaning is in doubt. */
final class TimelineHeader {
    /** A column that is read. {@code label} is what the user calls it: its name in the file, or its number. */
    record Use(int index, String label, ColumnName name) {}

    private final List<Use> all = new ArrayList<>();
    private final Set<Integer> renamed = new HashSet<>();
    private final Set<Integer> ignored = new HashSet<>();
    private final List<Use> options = new ArrayList<>();
    private final Use time;

    /** Takes the names as written, which are empty if the file has no header. */
    TimelineHeader(List<String> names, List<TimelineKeys.Renaming> renamings) {
        boolean isThroughputLog = names.equals(List.of("", ""));
        for (int i = 0; i < names.size(); i++) {
            String name = isThroughputLog ? List.of("time", "rate_mbit").get(i) : names.get(i);
            all.add(new Use(i, names.get(i).isEmpty() ? Integer.toString(i + 1) : names.get(i), ColumnName.of(name)));
        }
        renamings.forEach(renaming -> rename(renaming, names));
        List<Use> ranked = all.stream()
                .filter(use -> !ignored.contains(use.index))
                .sorted(Comparator.comparingInt(this::rankOf))
                .toList();
        boolean hasNames = names.stream().anyMatch(name -> !name.isEmpty());
        time = ranked.stream()
                .filter(use -> use.name.isTime())
                .findFirst()
                .or(() -> ranked.stream()
                        .filter(use -> use.name.words().equals("date"))
                        .findFirst())
                .orElseThrow(
                        () -> new InputException(
                                hasNames
                                        ? "no column is called time. Call one so, or name it after the file, as in ',time="
                                                + all.get(0).label + "'."
                                        : "there are " + names.size() + " columns and no header. Add one such as"
                                                + " 'time,rate_mbit,delay_ms', or name them after the file, as in ',time=1,rate_mbit=2'."));
        ranked.stream().filter(use -> use.name.setting().isPresent()).forEach(this::addOption);
        ranked.stream().filter(use -> !use.name.isKnown()).forEach(this::refuseIfInDoubt);
        if (options.isEmpty()) {
            throw new InputException("no column is a link option. Call one rate, delay or loss, or name it after the"
                    + " file, as in ',rate_mbit=" + all.get(all.size() - 1).label + "'.");
        }
        options.sort(
                Comparator.comparing((Use use) -> !use.name.prefix().isEmpty()).thenComparingInt(Use::index));
    }

    Use time() {
        return time;
    }

    /** The column with the date that belongs to a time of day, or -1. */
    int dateIndex() {
        return all.stream()
                .filter(use ->
                        use.name.words().equals("date") && use.index != time.index && !ignored.contains(use.index))
                .mapToInt(Use::index)
                .findFirst()
                .orElse(-1);
    }

    /** The columns of options. Those for one direction come last. */
    List<Use> options() {
        return options;
    }

    /** The labels of the columns that are not read, and that the user did not ask to ignore. */
    List<String> unused() {
        return all.stream()
                .filter(use -> use.index != time.index
                        && use.index != dateIndex()
                        && !options.contains(use)
                        && !ignored.contains(use.index))
                .map(Use::label)
                .toList();
    }

    private void rename(TimelineKeys.Renaming renaming, List<String> names) {
        Use column = Stream.concat(
                        all.stream().filter(use -> use.label.equalsIgnoreCase(renaming.column())),
                        IntStream.range(0, all.size())
                                .filter(i -> renaming.column().equals(Integer.toString(i + 1)))
                                .mapToObj(all::get))
                .findFirst()
                .orElseThrow(() -> Choices.unknown(
                        "column",
                        renaming.column(),
                        all.stream().map(Use::label).toList()));
        if (!renamed.add(column.index)) {
            throw new InputException("the column '" + column.label + "' is named twice after the file. Keep one.");
        }
        if (renaming.name().equalsIgnoreCase(TimelineKeys.IGNORE)) {
            ignored.add(column.index);
        } else {
            ColumnName name = ColumnName.of(renaming.name());
            ColumnName written = ColumnName.of(names.get(column.index));
            all.set(
                    column.index,
                    new Use(
                            column.index,
                            column.label,
                            new ColumnName(
                                    name.prefix(), name.words(), name.unit().or(written::unit))));
        }
    }

    private int rankOf(Use use) {
        return renamed.contains(use.index)
                ? 0
                : use.name.isExact() ? 1 : use.name.meaning().equals(ColumnName.RTT) ? 3 : 2;
    }

    private void addOption(Use use) {
        Setting<?> setting = use.name.setting().orElseThrow();
        List<Use> rivals = options.stream()
                .filter(other -> other.name.setting().equals(use.name.setting()))
                .toList();
        List<String> taken = rivals.stream()
                .filter(other -> rankOf(other) < rankOf(use))
                .map(other -> other.name.prefix())
                .toList();
        if (taken.contains(use.name.prefix()) || taken.containsAll(List.of("forward-", "reverse-"))) {
            return;
        }
        for (Use other : rivals) {
            boolean isLossAndChannel =
                    setting == Setting.CHANNEL && !other.name.meaning().equals(use.name.meaning());
            if (other.name.prefix().equals(use.name.prefix()) && !isLossAndChannel) {
                throw new InputException("the columns '" + other.label + "' and '" + use.label + "' both give the "
                        + setting.key() + ". Keep one, or add ',ignore=" + (use.index + 1) + "' after the file.");
            }
        }
        if (setting == Setting.TRACE || setting == Setting.TIMELINE) {
            throw new InputException("a row cannot name another file, as the column '" + use.label
                    + "' would. Add ',ignore=" + use.label + "' after the file.");
        }
        options.add(use);
    }

    /** A column that looks like an option is passed over only if another one gives that option. */
    private void refuseIfInDoubt(Use use) {
        use.name.hint().ifPresent(hint -> {
            ColumnName meant = ColumnName.of(hint);
            boolean isGiven = options.stream()
                    .anyMatch(other -> other.name.setting().equals(meant.setting())
                            && (use.name.prefix().isEmpty()
                                    || other.name.prefix().isEmpty()
                                    || other.name.prefix().equals(use.name.prefix())));
            if (!isGiven && use.index != time.index) {
                String key = "'," + use.name.prefix() + hint + "=" + use.label + "'";
                throw new InputException(
                        "it is not certain what the column '" + use.label + "' means. After the file, add "
                                + (hint.equals("delay")
                                        ? key + " for a one-way delay, ',rtt=" + use.label + "' for a round trip,"
                                        : key + " if it is the link's " + hint + ",")
                                + " or ',ignore=" + use.label + "'.");
            }
        });
    }
}
