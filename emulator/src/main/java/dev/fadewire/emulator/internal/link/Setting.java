package dev.fadewire.emulator.internal.link;

import dev.fadewire.emulator.internal.channel.Bpa;
import dev.fadewire.emulator.internal.channel.ChannelModel;
import dev.fadewire.emulator.internal.channel.ChannelModels;
import dev.fadewire.emulator.internal.text.Choices;
import dev.fadewire.emulator.internal.text.Units;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A link option. This is its one declaration: flags, help and parsing all come from here. */
public final class Setting<T> {
    public static final Setting<Long> RATE = new Setting<>(
            "rate",
            "RATE",
            "unlimited",
            "How fast frames are sent, as in 10mbit.",
            text -> text.equalsIgnoreCase("unlimited") ? 0 : Units.bitsPerSecond(text));
    public static final Setting<Long> DELAY =
            new Setting<>("delay", "TIME", "0ms", "One-way delay, as in 20ms.", Units::nanos);
    public static final Setting<Long> JITTER = new Setting<>(
            "jitter", "TIME", "0ms", "Varies the delay evenly by up to this much. Frames keep order.", Units::nanos);
    public static final Setting<Long> QUEUE = new Setting<>(
            "queue",
            "FRAMES",
            "1000",
            "How many frames may wait for the transmitter.",
            text -> Units.count(text, 0, 100_000_000));
    public static final Setting<ChannelModel> CHANNEL =
            new Setting<>("channel", "MODEL", "none", """
            What the air does to frames:
              loss:p=1%
              ber:p=1e-5
              gilbert-elliott:good=200ms,bad=25ms,ber-good=1e-4,ber-bad=1e-3
              rayleigh:snr=20.5dB,thresholds=20dB,speed=1.4,frequency=2.4GHz
              dot11g:rate=54,snr=19dB,fading=none|rayleigh,errors=union-bound|nist
              dot11g:rate=54,distance=40m,exponent=3.5""", ChannelModels::parse);
    public static final Setting<Optional<Bpa>> BPA = new Setting<>("bpa", "SHAPE", "none", """
            Makes any channel bursty:
              erf:scale=0.2,stretch=1,ttl=500ms
              ideal:up=0.2,down=0.2
              linear:slope=0.05
              table:-2=-0.3,-1=-0.2,1=0.1""", Bpa::parse);
    public static final Setting<Boolean> DELIVER_DAMAGED = new Setting<>(
            "damaged",
            "drop|deliver",
            "drop",
            "Whether a frame with bit errors is dropped, or delivered with those bits flipped.",
            text -> Choices.pick("value", text, Map.of("drop", false, "deliver", true)));
    public static final Setting<Long> SEED = new Setting<>(
            "seed",
            "N",
            "0",
            "Makes the run repeatable. Without it, one is drawn and printed.",
            text -> Units.count(text, Long.MIN_VALUE, Long.MAX_VALUE));

    public static final List<Setting<?>> ALL = List.of(RATE, DELAY, JITTER, QUEUE, CHANNEL, BPA, DELIVER_DAMAGED, SEED);

    private final String key;
    private final String placeholder;
    private final String defaultText;
    private final String help;
    private final Function<String, T> parser;

    private Setting(String key, String placeholder, String defaultText, String help, Function<String, T> parser) {
        this.key = key;
        this.placeholder = placeholder;
        this.defaultText = defaultText;
        this.help = help;
        this.parser = parser;
    }

    /** Its name as a flag. */
    public String key() {
        return key;
    }

    /** What stands for its value in the help. */
    public String placeholder() {
        return placeholder;
    }

    public String help() {
        return help;
    }

    String defaultText() {
        return defaultText;
    }

    T parse(String text) {
        return parser.apply(text);
    }
}
