package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.channel.BpaCurve;
import dev.fadewire.emulator.internal.mac.DcfConfig;
import dev.fadewire.emulator.internal.options.filter.FilterParser;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.phy.Propagation;
import dev.fadewire.emulator.internal.queue.Aqm;
import dev.fadewire.emulator.internal.queue.FrameFilter;
import dev.fadewire.emulator.internal.queue.Jitter;
import dev.fadewire.emulator.internal.queue.QueueLimit;
import dev.fadewire.emulator.internal.queue.Rate;
import dev.fadewire.emulator.internal.queue.RateTrace;
import dev.fadewire.emulator.internal.queue.Reordering;
import dev.fadewire.emulator.internal.queue.Slots;
import dev.fadewire.emulator.internal.random.Chance;
import dev.fadewire.emulator.internal.space.Mobility;
import dev.fadewire.emulator.spi.ChannelModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An option of a link or a station. This is its only declaration: the flag, the help and the parser all come from here.
 */
public final class Setting<T> {
    public static final Setting<Rate> RATE = new Setting<>(
            "rate",
            "RATE",
            "unlimited",
            "How fast frames are sent, as in 10mbit, or with a token bucket 10mbit,burst=64kB.",
            QueueParser::rate);
    public static final Setting<Optional<RateTrace>> TRACE =
            new Setting<>("trace", "FILE", "none", "A mahimahi trace of when frames may leave.", RateTraceFile::load);
    public static final Setting<Optional<TimelineFile>> TIMELINE =
            new Setting<>("timeline", "FILE.csv", "none", """
            A measured trace, with a column time and one for each option that changes:
              FILE.csv[,loop[=PERIOD]][,start=first|zero][,NAME=COLUMN][,ignore=COLUMN]""", TimelineFiles::load);
    public static final Setting<Long> DELAY =
            new Setting<>("delay", "TIME", "0ms", "One-way delay, as in 20ms.", Units::nanos);
    public static final Setting<Jitter> JITTER = new Setting<>("jitter", "TIME", "0ms", """
            Varies the delay. Frames keep their order unless you add reorder:
              2ms[,distribution=normal|pareto|paretonormal][,correlation=25%]
                 [,reorder|before-rate]""", QueueParser::jitter);
    public static final Setting<QueueLimit> QUEUE = new Setting<>(
            "queue",
            "LIMIT",
            "1000",
            "The size of the queue, in frames, in bytes as in 64kB, or unlimited.",
            QueueParser::limit);
    public static final Setting<Aqm> AQM = new Setting<>("aqm", "NAME", "none", """
            Active queue management:
              codel[:target=5ms,interval=100ms]
              fq-codel[:target=5ms,interval=100ms,flows=1024,quantum=1514]
              pie[:target=15ms,tupdate=15ms,max-burst=150ms,alpha=0.125,beta=1.25]""", AqmParser::parse);
    public static final Setting<Boolean> ECN = new Setting<>(
            "ecn",
            "on|off",
            "off",
            "Marks ECN-capable packets where the AQM or a loss model would drop them.",
            Choices::isOn);
    public static final Setting<Chance> DUPLICATE =
            new Setting<>("duplicate", "SHARE", "0%", "Sends frames twice: 1%[,correlation=25%]", QueueParser::chance);
    public static final Setting<Chance> CORRUPT = new Setting<>(
            "corrupt",
            "SHARE",
            "0%",
            "Delivers frames with one bit flipped: 1%[,correlation=25%]",
            QueueParser::chance);
    public static final Setting<Reordering> REORDER = new Setting<>(
            "reorder",
            "SHARE",
            "0%",
            "Lets frames skip the delay: 25%[,correlation=50%][,gap=5]",
            QueueParser::reordering);
    public static final Setting<Optional<Slots>> SLOT = new Setting<>(
            "slot",
            "TIME",
            "none",
            "Lets frames leave only in bursts, this far apart:\n  5ms[,jitter=1ms][,frames=32][,bytes=64kB][,on-demand]",
            QueueParser::slots);
    public static final Setting<Outage> OUTAGE = new Setting<>(
            "outage",
            "on|off|carrier",
            "off",
            "Loses every frame. With carrier, TAPs and TUNs also lose their carrier.",
            Outage::parse);
    public static final Setting<Optional<FrameFilter>> FILTER = new Setting<>(
            "filter",
            "TEST",
            "all",
            "Impairs only these frames, as in 'not arp and not tcp port 22'.",
            FilterParser::parse);
    public static final Setting<ChannelModel> CHANNEL = new Setting<>(
            "channel",
            "MODEL",
            "none",
            "What the air does to frames, as MODEL:key=value,key=value. The models are:",
            ChannelProviders::parse);
    public static final Setting<Optional<BpaCurve>> BPA = new Setting<>("bpa", "SHAPE", "none", """
            Makes any channel bursty:
              erf:scale=0.2,stretch=1,ttl=500ms
              ideal:up=0.2,down=0.2
              linear:slope=0.05
              table:-2=-0.3,-1=-0.2,1=0.1""", BpaParser::parse);
    public static final Setting<Boolean> DELIVER_DAMAGED = new Setting<>(
            "damaged",
            "drop|deliver",
            "drop",
            "Whether a frame with bit errors is dropped, or delivered with them.",
            text -> Choices.pick("value", text, Map.of("drop", false, "deliver", true)));
    public static final Setting<Long> SEED = new Setting<>(
            "seed",
            "N",
            "0",
            "Makes the run repeatable. Without it, one is drawn and printed.",
            text -> Units.count(text, Long.MIN_VALUE, Long.MAX_VALUE));

    public static final Setting<Optional<DcfConfig>> MAC = new Setting<>("mac", "dcf", "none", """
            Lets both ends share the air, with ACKs, retries and backoff:
              dcf[:rts=500][,adapt=arf][,slot=long][,aifsn=2][,attempts=7][,cw-min=15]""", MacParser::parse);

    public static final Setting<Mobility> POSITION =
            new Setting<>("position", "X,Y", "0,0", """
            Where a station is, in metres:
              10,5
              0,0; 100,0 at 30s
              random:width=100m[,height=50m][,speed=1.4]""", MobilityParser::parse);

    public static final Setting<Double> POWER =
            new Setting<>("power", "POWER", "20dBm", "A station's transmit power, as in 15dBm.", Units::dbm);

    public static final Setting<Double> SENSITIVITY = new Setting<>(
            "sensitivity", "POWER", "-92dBm", "The weakest signal that a station notices, as in -82dBm.", Units::dbm);

    public static final Setting<Double> FREQUENCY = new Setting<>(
            "frequency",
            "CHANNEL",
            "2412MHz",
            "A station's channel, as in 6, 36 or 2437MHz.",
            RateParser::channelHertz);

    public static final Setting<RadioOptions> PHY = new Setting<>(
            "phy",
            "KEYS",
            "errors=union-bound",
            "A station's radio, with the keys of the channel wifi, and capture=10dB:\n  standard=ac,mcs=7,width=80,fading=rician,k=6dB",
            RadioParser::phy);

    public static final Setting<Propagation> PROPAGATION =
            new Setting<>("propagation", "MODEL", "friis", """
            How a station's signal weakens:
              friis
              log-distance:exponent=3,shadowing=4dB[,decorrelation=10m]
              matrix      reaches only the stations in path-loss""", RadioParser::propagation);

    public static final Setting<Map<String, Double>> PATH_LOSS = new Setting<>(
            "path-loss",
            "LOSSES",
            "none",
            "Path losses to other stations, overriding propagation: b=70dB,c=95dB",
            RadioParser::pathLosses);

    /** The options of any port. */
    public static final List<Setting<?>> OF_LINKS = List.of(
            RATE,
            TRACE,
            TIMELINE,
            DELAY,
            JITTER,
            QUEUE,
            AQM,
            ECN,
            CHANNEL,
            BPA,
            DELIVER_DAMAGED,
            DUPLICATE,
            CORRUPT,
            REORDER,
            SLOT,
            OUTAGE,
            FILTER,
            SEED,
            MAC);

    /** Those that need shared air. */
    public static final List<Setting<?>> OF_STATIONS =
            List.of(POSITION, POWER, SENSITIVITY, FREQUENCY, PHY, PROPAGATION, PATH_LOSS);

    public static final List<Setting<?>> ALL =
            Stream.concat(OF_LINKS.stream(), OF_STATIONS.stream()).toList();

    private final String key;
    private final String placeholder;
    private final String defaultText;
    private final String help;
    private final Function<String, T> parser;
    private final T defaultValue;

    private Setting(String key, String placeholder, String defaultText, String help, Function<String, T> parser) {
        this.key = key;
        this.placeholder = placeholder;
        this.defaultText = defaultText;
        this.help = help;
        this.parser = parser;
        defaultValue = parser.apply(defaultText);
    }

    /** Its name as a flag, and as a key in a file. */
    public String key() {
        return key;
    }

    /** What stands for its value in the help. */
    public String placeholder() {
        return placeholder;
    }

    public String help() {
        return this == CHANNEL ? help + "\n" + ChannelProviders.help() : help;
    }

    T defaultValue() {
        return defaultValue;
    }

    public String defaultText() {
        return defaultText;
    }

    T parse(String text) {
        return parser.apply(text);
    }
}
