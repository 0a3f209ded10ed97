package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.channel.FrameLoss;
import dev.fadewire.emulator.internal.channel.WifiLink;
import dev.fadewire.emulator.internal.engine.Direction;
import dev.fadewire.emulator.internal.options.text.LogUnit;
import dev.fadewire.emulator.internal.options.text.PackedTexts;
import dev.fadewire.emulator.internal.queue.Rate;
import dev.fadewire.emulator.internal.queue.RateSchedule;
import dev.fadewire.emulator.internal.time.PackedLongs;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cells of one option in a measured trace. Each is kept as a code: an amount from 0 up, {@link #EMPTY}, or below that
 * the index of a text. Amounts count nanoseconds, bits per second or 10^-12 of a share.
 */
final class TimelineColumn implements Serializable {
    static final int SHARE_DECIMALS = 12;

    private static final long serialVersionUID = 1;
    private static final long EMPTY = -1;
    /** So many different texts are kept parsed. Any others are parsed again when their row is due. */
    private static final int MOST_PARSED = 1024;
    /** More than a PHY has rates, so that a rate that is none of them is among the samples. */
    private static final int MOST_SAMPLED_RATES = 64;

    private record Sample(long code, int line) implements Serializable {}

    private final int settingIndex;
    private final LogUnit.Kind kind;
    private final ArrayList<Direction> directions;
    private final PackedLongs codes = new PackedLongs();
    private final PackedTexts texts = new PackedTexts();
    private final ArrayList<Settings> parsed = new ArrayList<>();
    private final HashMap<String, Long> codesOfParsed = new HashMap<>();
    /** The first cell of each sort that a port may or may not take. */
    private final LinkedHashMap<String, Sample> samples = new LinkedHashMap<>();

    private long leastAmount = Long.MAX_VALUE;
    private long mostAmount = -1;
    private long fastestCode = EMPTY;
    private double fastestHaste;

    TimelineColumn(Setting<?> setting, LogUnit.Kind kind, List<Direction> directions) {
        settingIndex = Setting.ALL.indexOf(setting);
        this.kind = kind;
        this.directions = new ArrayList<>(directions);
    }

    Setting<?> setting() {
        return Setting.ALL.get(settingIndex);
    }

    boolean isFor(Direction direction) {
        return directions.contains(direction);
    }

    boolean isEmpty() {
        return fastestCode == EMPTY;
    }

    void addEmpty() {
        codes.add(EMPTY);
    }

    /** The option's own parser checks each amount that is beyond those before it. */
    void addAmount(long amount, int line) {
        boolean isRate = kind == LogUnit.Kind.RATE;
        if (amount < leastAmount || amount > mostAmount || (isRate && samples.size() < MOST_SAMPLED_RATES)) {
            leastAmount = Math.min(leastAmount, amount);
            mostAmount = Math.max(mostAmount, amount);
            Settings value = isRate && amount == 0
                    ? withCode(Settings.DEFAULTS, amount)
                    : Settings.DEFAULTS.with(setting(), textOf(amount));
            note(amount, value, line);
        }
        codes.add(amount);
    }

    void addText(String text, int line) {
        Long code = codesOfParsed.get(text);
        if (code == null) {
            Settings value = Settings.DEFAULTS.with(setting(), text);
            code = EMPTY - 1 - texts.add(text);
            if (parsed.size() < MOST_PARSED) {
                parsed.add(value);
                codesOfParsed.put(text, code);
            }
            note(code, value, line);
        }
        codes.add(code);
    }

    /** These settings, with a row's cell unless that is empty. */
    Settings applyTo(Settings settings, int row) {
        return withCode(settings, codes.get(row));
    }

    /** A row of a rate's column, as {@link RateSchedule} takes it. */
    long bitsPerSecondOf(int row) {
        long code = codes.get(row);
        if (code < EMPTY) {
            return withCode(Settings.DEFAULTS, code).get(Setting.RATE).bitsPerSecond();
        }
        return code == EMPTY ? RateSchedule.UNCHANGED : code == 0 ? Rate.STOPPED : code;
    }

    Stream<Settings> samples(String file) {
        return samples.values().stream()
                .map(sample -> withCode(Settings.DEFAULTS, sample.code).writtenAt(file + ":" + sample.line));
    }

    /** A frame may be sent at several rates, so the bound counts no time for sending. */
    Settings fastestFrom(Settings settings) {
        if (setting() == Setting.RATE) {
            return settings.with(Setting.RATE, Setting.RATE.defaultText());
        }
        return fastestHaste > hasteOf(settings) ? withCode(settings, fastestCode) : settings;
    }

    private void note(long code, Settings value, int line) {
        if (isEmpty() || hasteOf(value) > fastestHaste) {
            fastestCode = code;
            fastestHaste = hasteOf(value);
        }
        if (setting() != Setting.RATE || samples.size() < MOST_SAMPLED_RATES) {
            String sort = value.get(Setting.RATE).bitsPerSecond() + " "
                    + value.get(Setting.MAC).isPresent() + " "
                    + value.get(Setting.PATH_LOSS).keySet();
            samples.putIfAbsent(sort, new Sample(code, line));
        }
    }

    /** Orders the values of this option by how soon they may let a frame arrive. */
    private double hasteOf(Settings settings) {
        Setting<?> setting = setting();
        if (setting == Setting.DELAY) {
            return (double) -settings.get(Setting.DELAY);
        }
        if (setting == Setting.JITTER) {
            return (double) settings.get(Setting.JITTER).reachNanos();
        }
        if (setting == Setting.REORDER) {
            return settings.get(Setting.REORDER).chance().probability();
        }
        if (setting == Setting.CHANNEL) {
            return settings.get(Setting.CHANNEL) instanceof WifiLink wifi ? (double) -wifi.leastAirtimeNanos() : 0;
        }
        return setting == Setting.FILTER && settings.get(Setting.FILTER).isPresent() ? 1 : 0;
    }

    /** Rates, delays and losses are most of any trace, so they skip the parser. */
    private Settings withCode(Settings settings, long code) {
        Setting<?> setting = setting();
        if (code == EMPTY) {
            return settings;
        }
        if (code < EMPTY) {
            int index = (int) (EMPTY - 1 - code);
            return index < parsed.size() ? settings.with(parsed.get(index)) : settings.with(setting, texts.get(index));
        }
        String text = textOf(code);
        if (setting == Setting.RATE) {
            return settings.withParsed(Setting.RATE, text, new Rate(code == 0 ? Rate.STOPPED : code, 0, 0, 0, 0));
        }
        if (setting == Setting.CHANNEL) {
            return settings.withParsed(Setting.CHANNEL, text, new FrameLoss((double) code / 1e12));
        }
        return setting == Setting.DELAY ? settings.withParsed(Setting.DELAY, text, code) : settings.with(setting, text);
    }

    private String textOf(long amount) {
        boolean isShare = kind == LogUnit.Kind.SHARE;
        String number = BigDecimal.valueOf(amount, isShare ? SHARE_DECIMALS - 2 : 6)
                .stripTrailingZeros()
                .toPlainString();
        return (setting() == Setting.CHANNEL ? "loss:p=" : "")
                + number
                + (isShare ? "%" : kind == LogUnit.Kind.RATE ? "mbit" : "ms");
    }
}
