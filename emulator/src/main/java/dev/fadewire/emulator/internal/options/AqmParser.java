package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Choices;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.internal.queue.Aqm;
import java.util.List;

/** Reads the option {@code aqm}. The defaults are those of the RFCs. */
final class AqmParser {
    private static final long MILLI = 1_000_000;

    private AqmParser() {}

    static Aqm parse(String text) {
        Spec spec = Spec.parse(text);
        if (spec.name().matches("(codel|fq[-_]codel|pie)[\\s,].*")) {
            throw new InputException("the keys in '" + text + "' need a colon before them and commas between them."
                    + " Write them as in fq-codel:target=5ms,interval=100ms.");
        }
        for (String key : spec.keys()) {
            if (key.equals("limit") || key.equals("ecn") || key.equals("noecn")) {
                throw new InputException(key + " is an option of its own here. Give "
                        + (key.equals("limit") ? "--queue 1000." : "--ecn on or --ecn off."));
            }
        }
        return switch (spec.name()) {
            case "none" -> {
                spec.allow("target", "interval");
                yield new Aqm.None();
            }
            case "codel" -> codel(spec.allow("target", "interval"));
            case "fq-codel", "fq_codel" -> fqCodel(spec.allow("target", "interval", "flows", "quantum"));
            case "pie" -> pie(spec.allow("target", "tupdate", "max-burst", "alpha", "beta"));
            default -> throw Choices.unknown("queue manager", spec.name(), List.of("codel", "fq-codel", "none", "pie"));
        };
    }

    private static Aqm.Codel codel(Spec spec) {
        return new Aqm.Codel(
                spec.get("target", Units::positiveNanos).orElse(5 * MILLI),
                spec.get("interval", Units::positiveNanos).orElse(100 * MILLI));
    }

    private static Aqm.FqCodel fqCodel(Spec spec) {
        return new Aqm.FqCodel(
                codel(spec),
                spec.get("flows", text -> (int) Units.count(text, 1, 1 << 16)).orElse(1024),
                spec.get("quantum", text -> (int) QueueParser.size(text, 1 << 20))
                        .orElse(1514));
    }

    private static Aqm.Pie pie(Spec spec) {
        return new Aqm.Pie(
                spec.get("target", Units::positiveNanos).orElse(15 * MILLI),
                spec.get("tupdate", Units::positiveNanos).orElse(15 * MILLI),
                spec.get("max-burst", Units::nanos).orElse(150 * MILLI),
                spec.get("alpha", text -> Units.number(text, 0, 1e6)).orElse(0.125),
                spec.get("beta", text -> Units.number(text, 0, 1e6)).orElse(1.25));
    }
}
