package dev.fadewire.analysis.internal.rare;

import dev.fadewire.emulator.internal.options.text.Choices;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the simulation reaches the rare event. */
public enum EstimationMethod {
    /** Plain Monte Carlo simulation, without splitting. */
    PLAIN,
    /** RESTART, with each path split as soon as it crosses a threshold. */
    GLOBAL_STEP,
    /**
     * RESTART, with all paths of one threshold run before those of the next. The number of paths is fixed, so it cannot
     * explode.
     */
    SINGLE_STEP;

    public static EstimationMethod parse(String text) {
        return Choices.pick(
                "method", text, Stream.of(values()).collect(Collectors.toMap(EstimationMethod::key, method -> method)));
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
