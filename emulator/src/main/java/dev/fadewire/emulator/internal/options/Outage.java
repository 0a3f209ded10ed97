package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.Map;

/** The values of {@link Setting#OUTAGE}. */
public enum Outage {
    OFF,
    /** Every frame is lost. */
    ON,
    /** Like {@link #ON}, and the interface that sends those frames loses its carrier. */
    CARRIER;

    static Outage parse(String text) {
        return Choices.pick(
                "value",
                text,
                Map.of("on", ON, "true", ON, "yes", ON, "off", OFF, "false", OFF, "no", OFF, "carrier", CARRIER));
    }
}
