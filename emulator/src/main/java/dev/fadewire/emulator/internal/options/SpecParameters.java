package dev.fadewire.emulator.internal.options;

import dev.fadewire.emulator.internal.InputException;
import dev.fadewire.emulator.internal.options.text.Spec;
import dev.fadewire.emulator.internal.options.text.Units;
import dev.fadewire.emulator.spi.ChannelProvider;
import dev.fadewire.emulator.spi.Parameters;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** The values of a {@link Spec}, as a channel model is given them. The keys supply the examples for errors. */
record SpecParameters(Spec spec, List<ChannelProvider.Key> keys) implements Parameters {
    @Override
    public boolean has(String key) {
        return spec.has(declared(key).name());
    }

    @Override
    public double number(String key) {
        return value(key, text -> Units.number(text, -1e18, 1e18));
    }

    @Override
    public double probability(String key) {
        return value(key, Units::probability);
    }

    @Override
    public Duration duration(String key) {
        return Duration.ofNanos(value(key, Units::nanos));
    }

    @Override
    public double decibels(String key) {
        return value(key, Units::decibels);
    }

    @Override
    public boolean flag(String key) {
        return spec.flag(declared(key).name(), false);
    }

    @Override
    public <T> T value(String key, Function<String, T> parser) {
        return spec.require(key, parser, declared(key).example());
    }

    @Override
    public void requireOneOf(String first, String second) {
        spec.requireOneOf(
                first, declared(first).example(), second, declared(second).example());
    }

    private ChannelProvider.Key declared(String key) {
        return keys.stream()
                .filter(each -> each.name().equals(key))
                .findFirst()
                .orElseThrow(() -> new InputException("the model " + spec.name() + " asks for '" + key
                        + "', which is not among its keys. Its author must add it to keys()."));
    }
}
