package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.simulation.Traffic;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the traffic of a simulation. */
public final class TrafficParser {
    public static final String HELP = """
            What each sender offers:
              saturated:bytes=1500
              poisson:load=0.8,bytes=1500     or rate=1000/s, or rate=5mbit
              constant:rate=5mbit,bytes=1500  or rate=1000/s, or load=0.8""";

    private static final int MAX_BYTES = 65_535;

    private static final Pattern FRAME_RATE = Pattern.compile("(?i)([-+\\d.,e]+)\\s*(?:/s|fps|pps|hz)?");

    private TrafficParser() {}

    public static Traffic parse(String text) {
        Spec spec = Spec.parse(text);
        Traffic.Kind kind = Choices.pick(
                "traffic",
                spec.name().equals("cbr") ? "constant" : spec.name(),
                Map.of(
                        "saturated",
                        Traffic.Kind.SATURATED,
                        "poisson",
                        Traffic.Kind.POISSON,
                        "constant",
                        Traffic.Kind.CONSTANT));
        if (kind == Traffic.Kind.SATURATED) {
            spec.allow("bytes");
        } else {
            spec.allow("bytes", "load", "rate").requireOneOf("load", "0.8", "rate", "1000/s");
        }
        int bytes = spec.get("bytes", count -> (int) Units.count(count, 1, MAX_BYTES))
                .orElse(1500);
        return new Traffic(
                kind,
                bytes,
                spec.get("rate", rate -> framesPerSecond(rate, bytes)).orElse(Double.NaN),
                spec.get("load", TrafficParser::load).orElse(Double.NaN));
    }

    private static double framesPerSecond(String text, int bytes) {
        Matcher frames = FRAME_RATE.matcher(text);
        return frames.matches()
                ? Units.number(frames.group(1), 1e-6, 1e9)
                : (double) Units.bitsPerSecond(text) / 8 / bytes;
    }

    private static double load(String text) {
        return text.endsWith("%")
                ? Units.number(text.substring(0, text.length() - 1), 1e-4, 1e4) / 100
                : Units.number(text, 1e-6, 100);
    }
}
